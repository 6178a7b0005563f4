import type { ReactNode } from "react";
import { useCurrentView } from "../view/current-view.tsx";
import { addValue, narrow, openPage, type Value, type View } from "../view/view.ts";
import { DIMENSIONS, type Dimension, describeValue, isSubjectDimension } from "../view/vocabulary.ts";
import { cellProps } from "./arrow-keys.ts";
import { ViewLink } from "./link.tsx";
import { type ButtonProps, Popover } from "./popover.tsx";

interface ValueMenuProps extends ButtonProps {
  dimension: Dimension;
  value: Value;
  /** What the button shows, when that is not the value. */
  children?: ReactNode;
}

/** A value from the logs, as a button that offers to filter by it or to open its page. */
export function ValueMenu({ dimension, value, children, ...buttonProps }: ValueMenuProps): ReactNode {
  const { view } = useCurrentView();
  const text = describeValue(dimension, value);

  function items(): [label: string, to: View][] {
    const filters: [string, View][] = [
      ["Only this", narrow(view, { values: { [dimension]: value } })],
      ["Leave out", addValue(view, "excluded", dimension, value)],
    ];
    if (value === null || !isSubjectDimension(dimension)) return filters;
    return [
      ...filters,
      [`Open ${DIMENSIONS[dimension].toLowerCase()} page`, openPage(view, { dimension, name: value })],
    ];
  }

  return (
    <Popover className="value-button" title={text} label={children ?? <bdi>{text}</bdi>} {...buttonProps}>
      {(close) => (
        <div className="menu" data-cells>
          <p className="note">
            {DIMENSIONS[dimension]} <bdi>{text}</bdi>
          </p>
          {items().map(([label, to], row) => (
            <ViewLink key={label} to={to} onClick={close} {...cellProps(row, 0, true)}>
              {label}
            </ViewLink>
          ))}
        </div>
      )}
    </Popover>
  );
}
