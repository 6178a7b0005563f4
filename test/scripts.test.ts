import { expect, test } from "vitest";
import { chooseCommand } from "../scripts/choose-command.js";

test.for([
  [[], "demo"],
  [["--port", "5000"], "demo"],
  [["--port=5000", "--data-dir", "data"], "demo"],
  [["--help"], "demo"],
  [["logs/"], "serve"],
  [["-"], "serve"],
  [["--port", "5000", "logs/"], "serve"],
  [["--port=5000", "logs/"], "serve"],
  [["--", "logs/"], "serve"],
])("npm start -- %j runs %s", ([args, command]) => {
  expect(chooseCommand(args)).toBe(command);
});
