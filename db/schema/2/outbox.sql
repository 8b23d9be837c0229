-- Where the message was last sent. NULL for those that were sent under schema 1.
ALTER TABLE outbox ADD COLUMN destination TEXT;
-- The MES that it was meant for, or NULL if none was known; and the one that the station last named.
ALTER TABLE outbox ADD COLUMN addressee TEXT;
ALTER TABLE outbox_route ADD COLUMN address TEXT;

-- Messages that went elsewhere, and are still owed to their own MES.
CREATE TABLE outbox_detours (number INTEGER PRIMARY KEY, addressee TEXT) STRICT;
CREATE INDEX outbox_owed ON outbox_detours (addressee);
