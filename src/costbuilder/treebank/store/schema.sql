-- docs/treebank-store.md describes these tables.

CREATE TABLE source (
    id INTEGER PRIMARY KEY,
    file TEXT NOT NULL,
    format TEXT NOT NULL,
    units TEXT NOT NULL,
    digest TEXT NOT NULL DEFAULT '',
    tail TEXT NOT NULL DEFAULT ''
);

CREATE TABLE sentence (
    id INTEGER PRIMARY KEY,
    source INTEGER NOT NULL REFERENCES source,
    line INTEGER NOT NULL,
    name TEXT NOT NULL,
    before TEXT NOT NULL,
    original TEXT NOT NULL
);
CREATE INDEX sentence_by_source ON sentence (source);

CREATE TABLE edit (
    id INTEGER PRIMARY KEY,
    sentence INTEGER NOT NULL REFERENCES sentence,
    time TEXT NOT NULL,
    description TEXT NOT NULL,
    former TEXT NOT NULL,
    result TEXT NOT NULL,
    undone INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX edit_by_sentence ON edit (sentence);

CREATE TABLE string (id INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE);

CREATE TABLE node (
    key INTEGER PRIMARY KEY,
    label INTEGER NOT NULL REFERENCES string,
    parent INTEGER,
    parent_label INTEGER NOT NULL,
    last INTEGER NOT NULL,
    place INTEGER NOT NULL,
    later INTEGER NOT NULL,
    start INTEGER NOT NULL,
    stop INTEGER NOT NULL,
    depth INTEGER NOT NULL,
    unit INTEGER NOT NULL,
    head INTEGER NOT NULL,
    lemma INTEGER REFERENCES string,
    reading INTEGER REFERENCES string,
    pos INTEGER REFERENCES string,
    subpos INTEGER REFERENCES string,
    inflection_type INTEGER REFERENCES string,
    inflection_form INTEGER REFERENCES string
);

CREATE TABLE frequency (
    field TEXT NOT NULL,
    string INTEGER NOT NULL,
    parent_label INTEGER NOT NULL,
    nodes INTEGER NOT NULL,
    PRIMARY KEY (field, string, parent_label)
) WITHOUT ROWID;

CREATE VIEW nodes AS
SELECT
    n.key >> 16 AS sentence_id,
    (
        WITH RECURSIVE up (parent, path) AS (
            SELECT n.parent, s.text
            UNION ALL
            SELECT a.parent, (SELECT text FROM string WHERE id = a.label) || '!' || up.path
            FROM up JOIN node a ON a.key = up.parent
        )
        SELECT path FROM up WHERE parent IS NULL
    ) AS path,
    s.text AS name,
    n.key & 65535 AS id,
    n.parent & 65535 AS parent_id,
    n.depth,
    n.start AS l_pos_1,
    -- The brackets since the word before: those that close above it, then those that open.
    coalesce(
        (
            SELECT w.depth - n.depth + 2 * (n.key - w.key) - 1 FROM node w
            WHERE w.key BETWEEN n.key & ~65535 AND n.key - 1 AND w.last = w.key
            ORDER BY w.key DESC LIMIT 1
        ),
        n.depth
    ) AS l_pos_2,
    n.stop AS r_pos_1,
    (SELECT depth FROM node WHERE key = n.last) - n.depth AS r_pos_2,
    nullif(n.head, 0) AS head_id,
    (SELECT text FROM string WHERE id = n.lemma) AS lemma,
    n.key
FROM node n JOIN string s ON s.id = n.label;
