import type { ReactNode } from "react";
import { changeToken, readToken } from "../api/token.ts";

export function TokenNeeded({ reason }: { reason: string }): ReactNode {
  return (
    <form className="notice" action={(form) => changeToken(String(form.get("token")).trim())}>
      <h2>This server needs a token</h2>
      {readToken() && (
        <p className="failure" role="alert">
          {reason}
        </p>
      )}
      <p>Whoever runs the server can make one:</p>
      <pre>auditgraph token create NAME --scope read,statements</pre>
      <label>
        Token
        {/* The pattern keeps out what a header cannot carry. */}
        <input name="token" type="password" required autoComplete="off" pattern="\s*[!-~]+\s*" />
      </label>
      <button type="submit" className="button primary">
        Use token
      </button>
      <p className="note">It is kept in this tab only, until you close it.</p>
    </form>
  );
}

export function NothingStored(): ReactNode {
  return (
    <div className="notice">
      <h2>No activities yet</h2>
      <p>Import files or folders of logs. This page fills in when the first ones are stored.</p>
      <pre>auditgraph import PATH…</pre>
      <p>
        A sidecar or a log shipper can send to <code>/ingest</code> or <code>/services/collector</code> instead. To look
        around with sample logs first:
      </p>
      <pre>auditgraph demo</pre>
      {readToken() && <p className="note">A token with a filter sees only the activities that match it.</p>}
    </div>
  );
}
