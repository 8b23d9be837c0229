-- Counts the passes that were checked in part for the lots of schema 1, which were otherwise read
-- through each time that they were shown. It reads `measurements` once, from end to end.
UPDATE lot_tallies SET partial_passes = counted.passes
FROM (SELECT lot_id AS id, count(*) AS passes FROM timely_results
    WHERE EXISTS (SELECT 1 FROM lot_tallies WHERE partial_passes IS NULL)
        AND entry IN (SELECT entry FROM measurements WHERE result = 'not_run')
        AND verdict = 'pass' AND NOT visual_only
    GROUP BY +lot_id) AS counted
WHERE lot_id = counted.id AND partial_passes IS NULL;

UPDATE lot_tallies SET partial_passes = 0 WHERE partial_passes IS NULL;
