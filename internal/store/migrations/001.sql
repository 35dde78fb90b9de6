-- Times are UTC, as 2020-05-22T11:30:00Z; days are YYYY-MM-DD; '' is neither.
-- Nothing here names a folder, so the state can be moved.

-- A copy is all the files of a source at one time.
CREATE TABLE copies (
    id        INTEGER PRIMARY KEY,
    source    TEXT NOT NULL,
    known_at  TEXT NOT NULL,
    imported  INTEGER NOT NULL,
    first_day TEXT NOT NULL,
    last_day  TEXT NOT NULL,
    weekly    INTEGER NOT NULL
);
CREATE INDEX copies_by_source ON copies (source, imported);

CREATE TABLE copy_files (
    copy          INTEGER NOT NULL REFERENCES copies,
    position      INTEGER NOT NULL,
    role          TEXT NOT NULL,
    location      TEXT NOT NULL,
    sha256        TEXT NOT NULL,
    retrieved     TEXT NOT NULL,
    request       TEXT NOT NULL,
    etag          TEXT NOT NULL,
    last_modified TEXT NOT NULL,
    PRIMARY KEY (copy, position)
);

-- An edition is one result for a report and date. plan and result are
-- checksums of archived JSON: all it was made from, and its report.json.
CREATE TABLE editions (
    report      TEXT NOT NULL,
    date        TEXT NOT NULL,
    number      INTEGER NOT NULL,
    origin      TEXT NOT NULL,
    made        TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    plan        TEXT NOT NULL,
    result      TEXT NOT NULL,
    files       TEXT NOT NULL,
    PRIMARY KEY (report, date, number)
);

CREATE TABLE runs (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    report   TEXT NOT NULL,
    started  TEXT NOT NULL,
    finished TEXT NOT NULL DEFAULT '',
    outcome  TEXT NOT NULL,
    date     TEXT NOT NULL DEFAULT '',
    edition  INTEGER NOT NULL DEFAULT 0,
    message  TEXT NOT NULL DEFAULT '',
    times    INTEGER NOT NULL DEFAULT 1
);
CREATE INDEX runs_by_report ON runs (report);
CREATE INDEX runs_by_date ON runs (report, date);

CREATE TABLE deliveries (
    report      TEXT NOT NULL,
    date        TEXT NOT NULL,
    destination TEXT NOT NULL,
    edition     INTEGER NOT NULL,
    state       TEXT NOT NULL,
    asked       INTEGER NOT NULL DEFAULT 0,
    attempts    INTEGER NOT NULL DEFAULT 0,
    unconfirmed INTEGER NOT NULL DEFAULT 0,
    final       INTEGER NOT NULL DEFAULT 0,
    updated     TEXT NOT NULL,
    message     TEXT NOT NULL DEFAULT '',
    PRIMARY KEY (report, date, destination),
    FOREIGN KEY (report, date, edition) REFERENCES editions
);
CREATE INDEX deliveries_by_state ON deliveries (report, state);

-- A receipt is never changed: a correction or a repeat adds another.
CREATE TABLE receipts (
    id          INTEGER PRIMARY KEY,
    report      TEXT NOT NULL,
    date        TEXT NOT NULL,
    destination TEXT NOT NULL,
    edition     INTEGER NOT NULL,
    at          TEXT NOT NULL,
    FOREIGN KEY (report, date, edition) REFERENCES editions
);
CREATE INDEX receipts_by_destination ON receipts (report, destination, date);

-- When something last happened for a report: a notice, a scheduled run.
CREATE TABLE marks (
    report TEXT NOT NULL,
    topic  TEXT NOT NULL,
    at     TEXT NOT NULL,
    PRIMARY KEY (report, topic)
);
