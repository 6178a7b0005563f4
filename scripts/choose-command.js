/** `npm start` serves the paths that it is given, and with none the demo. Every option of the two takes a value. */
export function chooseCommand(args) {
  const isOption = (arg) => /^-./.test(arg);
  const awaitsValue = (arg = "") => /^--[^=]+$/.test(arg);
  return args.some((arg, index) => !isOption(arg) && !awaitsValue(args[index - 1])) ? "serve" : "demo";
}
