import { type ComponentProps, type ReactNode, useEffect, useId, useRef, useState } from "react";

export type ButtonProps = Omit<ComponentProps<"button">, "children" | "value">;

interface PopoverProps extends ButtonProps {
  /** What the button shows. */
  label: ReactNode;
  children(close: () => void): ReactNode;
}

/** A button with a box under it. The content exists only while the box is open, so it starts afresh each time. */
export function Popover({ label, children, ...buttonProps }: PopoverProps): ReactNode {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const [isOpen, setIsOpen] = useState(false);
  useEffect(() => {
    if (isOpen) box.current?.querySelector<HTMLElement>("a, input, select")?.focus({ preventScroll: true });
  }, [isOpen]);
  return (
    <>
      <button type="button" className="button" {...buttonProps} popoverTarget={id}>
        {label}
      </button>
      <div
        id={id}
        ref={box}
        className="popover"
        popover="auto"
        onToggle={(event) => setIsOpen(event.newState === "open")}
      >
        {isOpen && children(() => box.current?.hidePopover())}
      </div>
    </>
  );
}
