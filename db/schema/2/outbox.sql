-- Where a delivered message went. NULL for those that were delivered under schema 1.
ALTER TABLE outbox ADD COLUMN destination TEXT;
