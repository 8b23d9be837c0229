-- The id of the supervisor's permit, in a test that began with no answer from the MES.
ALTER TABLE results ADD COLUMN offline TEXT;
-- How many such tests gave a verdict.
ALTER TABLE lot_tallies ADD COLUMN offline_tests INTEGER NOT NULL DEFAULT 0;
