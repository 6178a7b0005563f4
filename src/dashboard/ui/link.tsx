import type { ComponentProps, MouseEvent, ReactNode } from "react";
import { navigate, usePage } from "../view/page.tsx";
import { type Narrowing, narrow, type View, viewUrl } from "../view/view.ts";

/** A real link, so that it can be copied or opened in another tab. */
export function ViewLink({ to, ...props }: { to: View } & ComponentProps<"a">): ReactNode {
  function follow(event: MouseEvent): void {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(to);
  }
  return <a {...props} href={viewUrl(to)} onClick={follow} />;
}

export function NarrowLink({ by, ...props }: { by: Narrowing } & ComponentProps<"a">): ReactNode {
  return <ViewLink {...props} to={narrow(usePage().view, by)} />;
}
