-- A site's own sampling table, where the lot is judged by one: its name, and its rows as INI text.
ALTER TABLE lots ADD COLUMN site_plan TEXT;
ALTER TABLE lots ADD COLUMN site_table TEXT;
