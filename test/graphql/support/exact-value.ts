const TOKEN = /"(?:[^"\\]|\\.)*"|(-?\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?/g;

/** Parses JSON so that values compare by every digit: 1.0 equals 1, and neither equals "1". Any key is an own key. */
export function exactValue(json: string): unknown {
  const tagged = json.replace(TOKEN, (token, whole, fraction = "", exponent = "0") => {
    if (whole === undefined) return `"text ${token.slice(1)}`;
    const digits = `${whole}${fraction}`.replace(/^(-?)0+/, "$1");
    const significant = digits.replace(/0+$/, "");
    if (!/\d/.test(significant)) return `"number ${significant}0"`;
    return `"number ${significant}e${Number(exponent) - fraction.length + digits.length - significant.length}"`;
  });
  return JSON.parse(tagged);
}
