import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { hasCode, runOperation } from "../api/client.ts";
import { queryClient } from "../api/use-operation.ts";
import { formatTime } from "../ui/format.ts";
import { Popover } from "../ui/popover.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { navigate } from "../view/history.ts";
import { DAY } from "../view/range.ts";
import { type Finding, type Review, type ReviewStatus, toWords } from "./finding.ts";

const MUTE_DAYS = [7, 30, 90];

const MUTATION = `mutation ReviewFinding($id: ID!, $status: ReviewStatus!, $note: String, $muteUntil: DateTime) {
  reviewFinding(id: $id, status: $status, note: $note, muteUntil: $muteUntil) { id }
}`;

/** The API checks the scope before the id, so a review of no finding tells whether the token may review. */
async function probeReviewScope(): Promise<boolean> {
  const probe = runOperation({ query: MUTATION, variables: { id: "", status: "OPEN" } });
  return !hasCode(await probe.catch((error: unknown) => error), "FORBIDDEN");
}

/** A finding's reviews so far, and the form for the next. */
export function Reviews({ finding }: { finding: Finding }): ReactNode {
  const { data: canReview } = useQuery({ queryKey: ["canReview"], queryFn: probeReviewScope });
  return (
    <div className="reviews">
      <h3>Review</h3>
      {finding.status === "EXPECTED" && finding.reviews.length === 0 && (
        <p className="note">Muted by the review of an earlier finding.</p>
      )}
      <ol aria-live="polite">
        {finding.reviews.map((review) => (
          <PastReview key={JSON.stringify(review)} review={review} />
        ))}
      </ol>
      {canReview && <ReviewForm finding={finding} />}
      {canReview === false && (
        <p className="note">
          This token can read findings. To review them it needs the <code>review</code> scope.
        </p>
      )}
    </div>
  );
}

function PastReview({ review: { time, by, status, note, muteUntil } }: { review: Review }): ReactNode {
  const { timeZone } = useCurrentView().view;
  return (
    <li>
      <strong>{status === "OPEN" ? "Reopened" : toWords(status)}</strong>
      {muteUntil && `, and muted until ${formatTime(muteUntil, timeZone)}`}{" "}
      <span className="note">
        {by && <bdi>{by} · </bdi>}
        {formatTime(time, timeZone)}
      </span>
      {note && <p>{note}</p>}
    </li>
  );
}

function ReviewForm({ finding }: { finding: Finding }): ReactNode {
  const { view } = useCurrentView();
  const [note, setNote] = useState("");
  const { mutate, isPending, error } = useMutation({
    mutationFn: (verdict: { status: ReviewStatus; muteUntil?: string }) =>
      runOperation({ query: MUTATION, variables: { id: finding.id, note: note.trim() || null, ...verdict } }),
    async onSuccess() {
      setNote("");
      // A mute also changes other findings, so every query about findings is repeated.
      await queryClient.invalidateQueries({
        predicate: ({ queryKey }) => /query Finding/.test(JSON.stringify(queryKey)),
      });
    },
  });

  function review(status: ReviewStatus, muteDays?: number): void {
    if (isPending) return;
    // The finding may leave the list, so the address must name it for it to stay open.
    navigate({ ...view, finding: finding.id }, { replace: true });
    mutate({ status, muteUntil: muteDays ? new Date(Date.now() + muteDays * DAY).toISOString() : undefined });
  }

  return (
    <div className="review-form" aria-busy={isPending}>
      <input
        aria-label="Note"
        placeholder="Add a note (optional)"
        maxLength={10_000}
        value={note}
        onChange={(event) => setNote(event.target.value)}
      />
      <button type="button" className="button primary" title="Something was wrong" onClick={() => review("CONFIRMED")}>
        Confirm
      </button>
      <button type="button" className="button" title="It was harmless" onClick={() => review("EXPECTED")}>
        Expected
      </button>
      <Popover label="Mute…">
        {(close) => (
          <form onSubmit={(event) => event.preventDefault()}>
            <p>
              This finding counts as expected. So do later ones about <bdi>{finding.subject}</bdi> that have no other
              kind of signal.
            </p>
            {MUTE_DAYS.map((days) => (
              <button
                key={days}
                type="button"
                className="button"
                onClick={() => {
                  close();
                  review("EXPECTED", days);
                }}
              >
                Mute for {days} days
              </button>
            ))}
          </form>
        )}
      </Popover>
      {finding.status !== "OPEN" && (
        <button type="button" className="button" onClick={() => review("OPEN")}>
          Reopen
        </button>
      )}
      {error && (
        <p className="failure" role="alert">
          {error.message}
        </p>
      )}
    </div>
  );
}
