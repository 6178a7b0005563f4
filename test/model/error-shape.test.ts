import fc from "fast-check";
import { expect, test } from "vitest";
import { errorShapeOf } from "../../src/model/error-shape.ts";

test.for([
  ["permission denied for table cards_2", "permission denied for table cards_2"],
  ['relation "users" does not exist', "relation ? does not exist"],
  ['invalid input syntax for type integer: "say "hi" there"', "invalid input syntax for type integer: ?"],
  ["Key (email)=(a@b.c) already exists.", "Key (email)=(?) already exists."],
  ['Key (a, b)=(x (y), it\'s) is not present in table "t".', "Key (a, b)=(?) is not present in table ?."],
  ["Key (email)=(cut off in the mi", "Key (email)=(?)"],
  ["Failing row contains (1, Ann, null).", "Failing row contains (?)"],
  [
    "Process 81 waits for ShareLock on transaction 9; blocked",
    "Process ? waits for ShareLock on transaction ?; blocked",
  ],
  ['syntax error at or near "x"\nLINE 1: SELECT ann x\n    ^', "syntax error at or near ?\nLINE ?: ?"],
  ["Duplicate entry 'Ann' s' for key 'users.name'", "Duplicate entry ? for key ?"],
  ["Table 'shop.users' doesn't exist", "Table ? doesn't exist"],
  ["Access denied for user 'ann'@'10.0.0.1' (using password: YES)", "Access denied for user ?@? (using password: YES)"],
  ["the right syntax to use near 'a = 'Ann' AND b' at line 1", "the right syntax to use near ? at line ?"],
  ["ORA-00001: unique constraint (HR.EMP_UK) violated", "ORA-00001: unique constraint (HR.EMP_UK) violated"],
  [
    'ORA-12899: value too large for column "A"."B" (actual: 25)',
    "ORA-12899: value too large for column ?.? (actual: ?)",
  ],
  ["in object 'dbo.t'. The duplicate key value is (Ann, 5).", "in object ?. The duplicate key value is (?)"],
  ["Truncated value: 'O'Neil'.", "Truncated value: ?."],
  ['E11000 duplicate key error index: a_1 dup key: { a: "x" }', "E11000 duplicate key error index: a_1 dup key: { ? }"],
  [
    'not authorized on shop to execute command { find: "t", a: /Ann/ }',
    "not authorized on shop to execute command { ? }",
  ],
  ["dial tcp 10.0.0.1:5432: timeout after 1.5s (SQLSTATE 08006)", "dial tcp ?: timeout after ?s (SQLSTATE 08006)"],
  ["dial tcp [2001:db8::a1]:5432: refused", "dial tcp [?]:?: refused"],
  ["no ann@b.c, -5, 0xFF, 123e4567-e89b-12d3-a456-426614174000 at 2024-01-05T10:00:00Z", "no ?, ?, ?, ? at ?"],
  [
    "Relation »Kunden« existiert nicht, la relation « a » n'existe pas",
    "Relation ? existiert nicht, la relation ? n'existe pas",
  ],
])("%j has the shape %j", ([message, shape]) => {
  expect(errorShapeOf(message)).toBe(shape);
  expect(errorShapeOf(shape)).toBe(shape);
});

test("the shape of any text is its own shape", () => {
  const pieces = [
    ..."'\"`()=?-.:@ \n1aNé",
    ")=(",
    " already exists",
    "Duplicate entry ",
    " for key ",
    "0x",
    "ORA-0000",
  ];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12, size: "max" }), (message) => {
      const shape = errorShapeOf(message);
      expect(errorShapeOf(shape)).toBe(shape);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
