-- From version 2 to 3: the solutions get a table, so that a further problem needs no new column.
BEGIN;
PRAGMA user_version = 3;
CREATE TABLE solutions (
    instance   TEXT NOT NULL,
    problem    TEXT NOT NULL,        -- the offline problem: unbounded, 0-1
    solution   TEXT NOT NULL,        -- JSON, with the time_limit and gap that it was found under
    PRIMARY KEY (instance, problem)
);
INSERT INTO solutions SELECT id, 'unbounded', solution FROM instances WHERE solution NOT NULL;
INSERT INTO solutions SELECT id, '0-1', zero_one_solution FROM instances WHERE zero_one_solution NOT NULL;
ALTER TABLE instances DROP COLUMN zero_one_solution;
ALTER TABLE instances DROP COLUMN solution;
CREATE TRIGGER delete_solutions AFTER DELETE ON instances
BEGIN
    DELETE FROM solutions WHERE instance = old.id;
END;
COMMIT;
