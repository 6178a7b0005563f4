// What the golden stores hold. Stores of released versions were written from this, so it never changes.

/** Oldest first. Between them they use every hole of a layout, and every way to store an id and a statement. */
export const RECORDS = [
  // As a sidecar writes it: every value that has a column comes back from that column.
  '{"activityId":"c1:1","activityTime":"2025-03-01 12:00:00.00012 +0000 UTC","activityTimeNanos":1740830400000120000,"time":"2025-03-01T12:00:00.000000Z","activityTypes":["query"],"svc":"pg-wire","identity":{"endUserEmail":"Ops@Example.test","repoUser":"app","group":"SRE","userGroups":["SRE","Staff"]},"repo":{"id":"r1","name":"ledger","type":"PostgreSQL"},"client":{"connectionId":"c1","connectionTime":"2025-03-01 11:59:00 +0000 UTC","host":"192.0.2.1","applicationName":"psql"},"request":{"statement":"SELECT card FROM users WHERE id = 7 AND name LIKE \'a%\'","statementType":"SELECT","isSensitive":true,"datasetsAccessed":[{"dataset":"users","accessType":"read"}],"fieldsAccessed":[{"field":"users.card","label":"CCN","tags":["PCI","PII"],"accessType":"read"}],"searchPath":["public"]},"response":{"message":"Ok","isError":false,"records":10,"bytes":200,"executionTime":"1.5ms","executionTimeNanos":1500000},"policyViolated":true,"policyViolations":[{"policyId":"p1","policyName":"row limit","severity":"High","label":"CCN","accessType":"read","reasons":["10 rows"]}]}',
  '{"activityId":"c1:2","activityTime":"2025-03-01 13:00:00 +0000 UTC","activityTypes":["query"],"identity":{"endUser":"ops@example.test"},"repo":{"id":"r1","name":"ledger"},"client":{"connectionId":"c1"},"request":{"statement":"COMMIT","statementType":"COMMIT"},"response":{"executionTime":"250µs"}}',
  // An older sidecar's names, and an id that does not begin with its connection's.
  '{"activityID":"other","activityTimeNanos":1740916800000000001,"activityTypes":"query","identity":{"repoUser":"etl","ssoGroup":"Jobs"},"repo":{"name":"events"},"client":{"connectionID":"c2","host":"2001:db8::1"},"cyralContext":{"user":"caller","attributes":{"n":1}},"request":{"statement":"{\\"find\\":\\"clicks\\",\\"filter\\":{\\"n\\":5}}","statementType":"find"},"response":{"isError":true,"rowsAffected":5,"bytesAffected":50,"executionTime":"2s"},"blockedQuery":true}',
  // Values that no column gives back as written, and a statement that is stored whole.
  '{"activityId":"odd","activityTime":"2025-03-02T20:00:00+05:45","identity":{"repoUser":"nul\\u0000 half\\ud800 😀"},"repo":{"name":"events"},"request":{"statement":"SELECT E\'\\u001f\', \'100%\', ?"},"response":{"records":"3","executionTime":"1m0s"},"unknown":[12345678901234567891,1.0]}',
  // No id, and blocks of the wrong type.
  '{"activityTypes":["authenticationFailure"],"time":"2025-03-03T00:00:00.000000Z","client":null,"request":"none","response":{"executionTime":"0.5ms"},"policyViolations":[]}',
];

export const REJECT = { source: "golden.log", line: 6, cause: "it is cut off", text: '{"activityId":"\0' };

export const TOKEN = {
  secret: "golden-token-that-opens-only-this-test-store",
  name: "ledger team",
  scopes: ["read"],
  filter: { repo: { eq: "ledger" } },
};

// Format 2 also holds what follows, all of it earlier than RECORDS.

/** A login attack, which is a finding without any history. Its times fill the holes that format 2 added. */
export const ATTACK = Array.from({ length: 40 }, (_, index) => {
  const second = `${index + 10}`;
  const times = `"activityTime":"2025-02-10T03:00:${second}.25Z","@timestamp":"2025-02-10T03:00:${second}.250Z","date":17391564${second}.250000`;
  const source = '"identity":{"repoUser":"admin"},"repo":{"name":"ledger"},"client":{"host":"203.0.113.9"}';
  return `{"activityId":"attack:${index}",${times},"activityTypes":["authenticationFailure"],${source}}`;
});

export const REVIEW = { by: "auditor", status: "CONFIRMED", note: "Blocked at the firewall" };

const entry = (relation: string) =>
  `2025-02-11 08:00:00.125 UTC [42] clerk@shop LOG:  AUDIT: SESSION,1,1,READ,SELECT,TABLE,public.${relation},SELECT * FROM orders JOIN items USING (id),<not logged>,3\n`;

/** Two entries of one statement. Only the first is stored. */
export const PGAUDIT_ENTRIES = [entry("orders"), entry("items")];
