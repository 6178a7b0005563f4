// Few values of each kind, so that groups hold several activities and filters match some; awkward ones, on purpose.

// U+FF5E sorts before U+1F600 by code point, and after it by UTF-16 unit.
export const POOLS = {
  email: ["ann@example.test", "Ann@Example.TEST", "ÉVA@example.test", "o'neil_%@example.test"],
  endUser: ["ann", "Ann", "ANN@example.test", "😀"],
  repoUser: ["app", "ann", "Svc@Corp", "a\\b", "～"],
  group: ["SRE", "sre", "Équipe", "(none)", "a / b"],
  userGroup: ["SRE", "100%", "😀", "～", 'say "hi", {x}', "NULL"],
  dbRole: ["reader", "Writer", "r_w"],
  contextUser: ["Zoë", "zoe", "nul\0half\udc00"],
  repo: ["orders", "Orders", "a_b", "aXb", "日本"],
  repoId: ["r1", "r2", "orders"],
  repoType: ["postgresql", "PostgreSQL", "mongodb"],
  sidecar: ["east", "West"],
  service: ["pg-wire", "mongo-wire"],
  application: ["psql", "PSQL", "50% \\ off", "tab\tand\nline", "\\N"],
  clientHost: ["10.0.0.1", "10.0.1.200", "192.0.2.7", "2001:db8::1", "::1", "db.example.test", "10.0.0.999"],
  session: ["c1", "c2", "C1", "c3", "c4", "10.0.0.1:5:6", "c'7", "😀"],
  statementType: ["SELECT", "select", "Insert", "CREATE TABLE", "GRANT", "BEGIN", "FETCH", "SHOW"],
  statement: [
    "SELECT a FROM t1 WHERE b = 1",
    "SELECT a FROM t1 WHERE b = 22.5",
    "SELECT a FROM t1 WHERE b = 'it''s 100%'",
    "SELECT a FROM t1 WHERE b = 'Été_😀'",
    "SELECT a FROM t1 WHERE b = $1",
    "select a from t1 where b = 7",
    "UPDATE users SET name = '' WHERE age = 40",
    "UPDATE users SET name = 'x?y' WHERE age = 41",
    "BEGIN",
  ],
  contextService: ["checkout", "Checkout", "a%"],
  sidecarNode: ["i-01", "i-02", "nœud"],
  database: ["sales", "Sales", "hr"],
  error: ['relation "a" does not exist', 'relation "É" does not exist', "Timeout after 30 s", "denied to 'ann'", "OK"],
  activityType: ["query", "dml", "newConnection", "closedConnection", "authenticationFailure"],
  dataset: ["db", "db.users", "db.users2", "Archive"],
  field: ["db.users.card", "db.users.address.zip", "db.users2.card", "other.t.c", "bare"],
  label: ["CCN", "ccn", "EMAIL"],
  tag: ["PII", "PCI", "CCN"],
  accessType: ["read", "READ", "update", "Delete"],
  policy: ["limit", "Limit rows", "mask_%", "p1"],
  policyId: ["p1", "p2", "p3"],
  severity: ["high", "HIGH", "low", "Medium"],
};

export const RECORD_COUNTS = [-1, 0, 1, 2, 10, 54, 1000, 3_000_000_000];
export const BYTE_COUNTS = [0, 10, 999, 11_214, 5_000_000_000_000];
export const EXECUTION_NANOS = [0, 950, 100_000, 1_000_000, 1_340_189, 2_010_000, 1_940_000_000];

export const TIME_ZONES = [
  "UTC",
  "America/New_York",
  "Europe/Paris",
  "Asia/Kathmandu", // +05:45
  "Australia/Lord_Howe", // changes by half an hour
  "America/Havana", // has midnight twice
  "Asia/Beirut", // skips midnight
  "Pacific/Kiritimati", // +14:00
];
