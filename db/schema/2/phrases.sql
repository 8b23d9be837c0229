-- Beside an English sentence that has figures: its code and those figures, as common/phrase.h says.
ALTER TABLE results ADD COLUMN message_phrase TEXT;
ALTER TABLE results ADD COLUMN calibration_phrase TEXT;
ALTER TABLE defects ADD COLUMN detail_phrase TEXT;
ALTER TABLE steps ADD COLUMN note_phrase TEXT;

-- The defect's light against its surroundings: -0.4 is 40 % darker.
ALTER TABLE defects ADD COLUMN contrast REAL;
