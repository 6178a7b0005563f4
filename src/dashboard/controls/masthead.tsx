import type { ReactNode } from "react";
import { changeToken, readToken } from "../api/token.ts";
import logo from "../logo.svg";

interface MastheadProps {
  /** Stands beside the name. */
  navigation?: ReactNode;
  controls?: ReactNode;
  below?: ReactNode;
}

export function Masthead({ navigation, controls, below }: MastheadProps): ReactNode {
  return (
    <header className="masthead">
      <div className="controls">
        <div className="brand">
          <h1>
            <a href="./">
              <img src={logo} alt="" width="22" height="22" /> auditgraph
            </a>
          </h1>
          {navigation}
        </div>
        {controls}
        <a className="button explore" href="graphql" target="_blank" rel="noreferrer">
          Explore the API
        </a>
        {readToken() && (
          <button type="button" className="button" onClick={() => changeToken(null)}>
            Forget token
          </button>
        )}
      </div>
      {below}
    </header>
  );
}
