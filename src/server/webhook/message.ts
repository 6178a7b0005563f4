import { startOfDay } from "../../model/findings.ts";
import { formatInstant } from "../../model/time.ts";
import { findingKeyOf, type StoredFinding } from "../../query/findings/stored-finding.ts";

// Slack refuses a section of more than 3,000 characters, and escaping can make five of one.
const LONGEST_TEXT = 590;

export interface Message {
  /** The same for every attempt, so that a receiver can drop repeats. */
  id: string;
  body: string;
}

/** Slack reads <…> as a link or a mention, and some receivers of its format read a bare @channel as one. */
function asChatText(text: string): string {
  const characters = [...text];
  return (characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT).join("")}…` : text)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replace(/(?<!\w)@(?=\w)/g, "@\u2060");
}

/** Slack shows `blocks`, puts `text` in notifications, and ignores `finding`, which has the API's names. */
export function messageOf(finding: StoredFinding): Message {
  const { severity, status, subject, subjectDimension, summary, signals } = finding;
  const id = Buffer.from(`Finding:${findingKeyOf(finding)}`).toString("base64url");
  const day = formatInstant(startOfDay(finding.day));
  const text = asChatText(`${severity} finding on ${day.slice(0, 10)}: ${summary}`);
  const body = {
    text,
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
    blocks: [{ type: "section", text: { type: "plain_text", text, emoji: false } }],
    finding: {
      id,
      day,
      from: formatInstant(finding.from),
      to: formatInstant(finding.to),
      severity,
      status,
      subjectDimension: subjectDimension.replace(/[A-Z]/g, "_$&").toUpperCase(),
      subject,
      summary,
      signals,
    },
  };
  return { id: `${id}-${severity}`, body: JSON.stringify(body) };
}
