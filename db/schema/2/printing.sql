-- The labels that this station has to print. They are no records: they are neither chained nor merged.
CREATE TABLE print_jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,             -- lot, unit
    subject TEXT NOT NULL,          -- the lot's or the result's id
    name TEXT NOT NULL,             -- the lot's name, or the serial
    state TEXT NOT NULL,            -- waiting, sent, failed, printed, cancelled
    problem TEXT,                   -- a phrase
    printer_job INTEGER NOT NULL DEFAULT 0,
    claimed_us INTEGER NOT NULL DEFAULT 0,  -- when a program took it in hand; 0 once let go
    who TEXT NOT NULL,
    time_us INTEGER NOT NULL
) STRICT;
CREATE INDEX print_jobs_unfinished ON print_jobs (id) WHERE state IN ('waiting', 'sent', 'failed');
