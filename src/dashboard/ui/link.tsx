import type { ComponentProps, MouseEvent, ReactNode } from "react";
import { formatAddress } from "../view/address.ts";
import { useCurrentView } from "../view/current-view.tsx";
import { navigate } from "../view/history.ts";
import { type Narrowing, narrow, type View } from "../view/view.ts";

/** A real link, so that it can be copied or opened in another tab. */
export function ViewLink({ to, onClick, ...props }: { to: View } & ComponentProps<"a">): ReactNode {
  function follow(event: MouseEvent<HTMLAnchorElement>): void {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    onClick?.(event);
    navigate(to);
  }
  return <a {...props} href={formatAddress(to)} onClick={follow} />;
}

export function NarrowLink({ by, ...props }: { by: Narrowing } & ComponentProps<"a">): ReactNode {
  return <ViewLink {...props} to={narrow(useCurrentView().view, by)} />;
}

interface Choice {
  label: string;
  to: View;
  isCurrent: boolean;
  title?: string;
}

/** A row of links of which one is the current one. */
export function Switch({ label, choices }: { label: string; choices: Choice[] }): ReactNode {
  return (
    <nav className="switch" aria-label={label}>
      {choices.map(({ label, to, isCurrent, title }) => (
        <ViewLink key={label} to={to} aria-current={isCurrent} title={title}>
          {label}
        </ViewLink>
      ))}
    </nav>
  );
}

/** A button that goes to a view. With nowhere to go it only looks disabled, so that it keeps the focus. */
export function StepButton(props: { to: View | undefined; replace?: boolean; children: ReactNode }): ReactNode {
  const { to, replace, children } = props;
  return (
    <button type="button" className="button" aria-disabled={!to} onClick={() => to && navigate(to, { replace })}>
      {children}
    </button>
  );
}
