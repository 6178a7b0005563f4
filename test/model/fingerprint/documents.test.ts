import { expect, test } from "vitest";
import { fingerprintOf } from "../../../src/model/fingerprint/fingerprint.ts";
import { REDACTION_MARKER } from "../../../src/model/fingerprint/redaction.ts";

function expectShape(repoType, [fingerprint, ...statements]) {
  for (const statement of [fingerprint, ...statements]) {
    expect(fingerprintOf(statement, repoType), statement).toBe(fingerprint);
  }
}

test("any MongoDB value is a ?", () => {
  const values = [
    ...["1", "-2.5e-3", "true", "null", '"a\\"b"', "'x'", '"$2b$10$hash"', '"$field"', "/a[/]'}/i", REDACTION_MARKER],
    ...['{"$oid": "65a1"}', '{"$date": {"$numberLong": "1"}}', '{"$binary": {"base64": "AA==", "subType": "04"}}'],
    ...['ObjectId("65a1")', "new Date(2024, 1)", "BinData(0, AA==)", "NumberLong(5)", '"a" + "b"', "-Infinity"],
  ];
  const command = (value) => `{"find": "users", "filter": {"a": ${value}, "from": {"$in": [${value}]}}}`;
  expectShape("mongodb", ["?", ...values].map(command));
});

test.for([
  [
    '{"find": "users", "filter": {"a.b": {"$in": [?]}}, "$db": "shop"}',
    '{"find":"users","filter":{"a.b":{"$in":[1,"x",{"$oid":"1"}]}},"comment":"trace 1","$db":"shop"}',
    "{ find: 'users', /* it's */ filter: { a.b: { $in: [] }, $comment: 'x' }, $db: \"shop\" };",
  ],
  [
    '{"insert": "t", "documents": [{"a": ?, "find": ?}]}',
    '{"insert":"t","documents":[{"a":1,"find":"x"},{"a":2,"find":"y"}]}',
  ],
  ['{"createUser": ?, "pwd": ?, "roles": [?]}', '{"createUser":"ann","pwd":"hunter2","roles":["read","write"]}'],
  ['{"getMore": ?, "collection": "t"}', '{"getMore":{"$numberLong":"81"},"collection":"t"}'],
  ['{"email": ?}', '{"email": "a@b.c"}'],
  ['{"findAndModify": "t", "update": {"$set": {"a": ?}}}', '{"findAndModify":"t","update":{"$set":{"a":"$x"}}}'],
  ['{"find": "t", "filter": {"a": ?}}', '{"find": "t", "filter": {"a": "cut off in the midd'],
  [
    '{"aggregate": "t", "pipeline": [{"$match": {"from": ?}}, {"$group": {"_id": "$a", "n": {"$sum": ?}}}]}',
    '{"aggregate":"t","pipeline":[{"$match":{"from":"$ann"}},{"$group":{"_id":"$a","n":{"$sum":1}}}]}',
  ],
  ['db.users.find({"a": ?}).sort({"b": ?}).limit(?)', "db.users.find( {a: 'x'} )\n  .sort({b: -1}).limit(10); // it's"],
  ['db.getCollection("a 1").insertMany([{"b": ?}])', "db.getCollection('a 1').insertMany([{b: 1}, {b: 2}])"],
  ['db["a"].distinct("b", {"c": ?})', "db['a'].distinct('b', {c: 'x'})"],
  ["db.auth(?, ?)", 'db.auth("ann", "hunter2")'],
  ["show dbs", " show  dbs;"],
])("%s is the shape of its variants", (shapes) => expectShape("mongodb", shapes));

test.for([
  '{"find": "#"}',
  '{"$db": "x", "filter": {}, "find": "#"}',
  '{"find": "t", "filter": {"#": 1}}',
  '{"find": "t", "filter": {"a": {"$#": 1}}}',
  '{"find": "t", "filter": {"$or": [{"c": 1}, {"#": 1}]}}',
  '{"find": "t", "filter": {"$expr": {"$gt": ["$#", 1]}}}',
  '{"explain": {"count": "#"}}',
  '{"distinct": "t", "key": "#"}',
  '{"renameCollection": "s.t", "to": "s.#"}',
  '{"update": "t", "updates": [{"q": {}, "u": [{"$set": {"c": "$#"}}]}]}',
  '{"update": "t", "updates": [{"q": {}, "u": {"$rename": {"c": "#"}}}]}',
  '{"aggregate": "t", "pipeline": [{"$lookup": {"from": "#", "as": "c"}}]}',
  '{"aggregate": "t", "pipeline": [{"$lookup": {"from": "u", "localField": "#"}}]}',
  '{"aggregate": "t", "pipeline": [{"$lookup": {"from": "u", "pipeline": [{"$unionWith": "#"}]}}]}',
  '{"aggregate": "t", "pipeline": [{"$facet": {"c": [{"$graphLookup": {"from": "#"}}]}}]}',
  '{"aggregate": "t", "pipeline": [{"$unionWith": {"coll": "#"}}]}',
  '{"aggregate": "t", "pipeline": [{"$merge": {"into": {"db": "s", "coll": "#"}}}]}',
  '{"aggregate": "t", "pipeline": [{"$unwind": "$#"}]}',
  "db.#.find()",
  "db.t.aggregate([{$out: '#'}])",
  "db.runCommand({drop: '#'})",
  '{"TableName": "#", "Key": {"id": {"S": "x"}}}',
])("another name in %s is another shape, also with no repo type", (template) => {
  for (const repoType of ["mongodb", null]) {
    const [one, other] = ["a", "b"].map((name) => fingerprintOf(template.replace("#", name), repoType));
    expect(one).not.toBe(other);
  }
});

test.for([
  [
    '{"TableName": "t", "KeyConditionExpression": "#a = :v", "ExpressionAttributeNames": {"#a": "b"}, "ExpressionAttributeValues": {":v": {"S": ?}}}',
    '{"TableName":"t","KeyConditionExpression":"#a = :v","ExpressionAttributeNames":{"#a":"b"},"ExpressionAttributeValues":{":v":{"S":"x"}}}',
  ],
  ['SELECT * FROM "t" WHERE a IN [?]', `select * from "t" where a in ['x', 'y']`],
  ['{"Statement": "SELECT * FROM \\"t\\" WHERE a = ?"}', `{"Statement":"select * from \\"t\\" where a='x'"}`],
])("DynamoDB's %s is the shape of its variants", (shapes) => expectShape("dynamodb", shapes));

test.for([
  ["GET /logs-2/day=?/part-?.csv", "GET /logs-2/day=mon/part-17.csv", "GET  /logs-2/day=2/part-0-a1b2.csv HTTP/1.1"],
  ["PUT /b/users/?/?.png", "PUT /b/users/ann@b.c/123e4567-e89b-abcd-a456-426614174000.png\nAuthorization: x"],
  ["GET /b/a?versionId=?&X-Amz-Signature=?", "GET /b/a?versionId=abc&X-Amz-Signature=d/e"],
  ["GetObject s3://b/?/a", "GetObject s3://b/2024-01-05/a"],
  ["ListBuckets"],
  ["SELECT * FROM S3Object WHERE a = ?", "select * from S3Object where a = 'x'"],
])("S3's %s is the shape of its variants", (shapes) => expectShape("s3", shapes));
