-- Passes that were checked in part. NULL in a lot of schema 1, whose results are asked instead.
ALTER TABLE lot_tallies ADD COLUMN partial_passes INTEGER;
