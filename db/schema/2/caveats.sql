-- Passes that were checked in part. NULL in a lot of schema 1 until its next result; till then its
-- results are asked instead.
ALTER TABLE lot_tallies ADD COLUMN partial_passes INTEGER;
