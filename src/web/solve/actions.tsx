/** The buttons that solve, and where they do it. */
import type { VNode } from "preact";
import type { Reading } from "../engine/read.ts";
import { Alert, Fold } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";
import type { Fault } from "../service.ts";
import type { Goal } from "../work/draft.ts";
import { type Action, settleAction } from "./order.ts";

interface ActionsProps {
  reading: Reading | undefined;
  goal: Goal;
  obstacle: Fault | undefined;
  onAct(action: Action): void;
}

export function Actions({ reading = {}, goal, obstacle, onAct }: ActionsProps): VNode {
  const action = settleAction("solve", reading, goal);
  const label = action === "job" ? "Send and solve" : action === "compare" ? "Compare criteria" : "Solve";
  return (
    <div class="stack tight actions">
      {/* It does what its label said, even if a larger table has come since. */}
      <Button label={label} style="primary" onPress={() => onAct(action === "job" ? "solve" : "here")} />
      <Alert fault={obstacle} />
      <p class="quiet">
        {action === "job"
          ? `This table is large, so its names and scores will be sent to ${location.host}.`
          : "Solved in this browser. Nothing is sent."}
      </p>
      {action === "job" && <Button label="Solve in this browser instead" onPress={() => onAct("here")} />}
      {reading.read && (action === "job" || action === "here") && (
        <Fold title="Other ways to solve">
          <Button label="Approximate" onPress={() => onAct("approximate")} />
          <p class="quiet">A good answer at once, in this browser, without a proof.</p>
          <Button label="Run as a job" onPress={() => onAct("job")} />
          <p class="quiet">Sends the names and scores to {location.host}, which searches for up to 5 minutes.</p>
        </Fold>
      )}
    </div>
  );
}
