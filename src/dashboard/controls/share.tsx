import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Popover } from "../ui/popover.tsx";
import { formatAddress } from "../view/address.ts";
import { useCurrentView } from "../view/current-view.tsx";

export function Share(): ReactNode {
  return <Popover label="Share">{() => <FixedLink />}</Popover>;
}

/** The view's address with both ends of its range written out, because "the last 7 days" moves. */
function FixedLink(): ReactNode {
  const { view, period } = useCurrentView();
  const link = new URL(formatAddress({ ...view, range: period }), location.href).href;
  // A page served over plain HTTP from another machine has no clipboard.
  const copy = useMutation({ mutationFn: () => navigator.clipboard.writeText(link) });
  return (
    <form action={() => copy.mutate()}>
      <label>
        Link <input readOnly value={link} onFocus={(event) => event.target.select()} />
      </label>
      <p className="note" role="status">
        {copy.isError
          ? "The browser does not allow copying here. Copy the link from the box."
          : "It keeps this time range, whenever it is opened. It holds no token."}
      </p>
      <button type="submit" className="button primary">
        {copy.isSuccess ? "Copied" : "Copy link"}
      </button>
    </form>
  );
}
