/** What a sidecar logs in place of each value when redaction is on. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: this is the sidecar's marker, not a template
export const REDACTION_MARKER = "${cyral-redact}";
