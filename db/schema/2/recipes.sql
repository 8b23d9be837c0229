-- The parts of the recipe from which a result departed, such as 'profile, sequence'.
ALTER TABLE results ADD COLUMN deviation TEXT;
-- 1 if no engineer had released its recipe.
ALTER TABLE results ADD COLUMN unreviewed INTEGER;
-- 1 for a test that ended without a verdict while its lot's sample was not yet complete.
ALTER TABLE results ADD COLUMN drawn INTEGER;

-- Finds unresolved and blemished units without reading a lot's passes. Making it reads `results`
-- once, but none of the far larger tables of their parts.
CREATE INDEX results_not_passed ON results (lot_id, kind, verdict) WHERE verdict <> 'pass';
