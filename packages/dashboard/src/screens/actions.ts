import { runCommand } from "../flows/change.js";
import { backUp, calibrateBand, diagnoseUnit, restoreFile, toggleRecording } from "../flows/jobs.js";
import type { Session } from "../session.js";
import { around, clamp, fill, heading, type Line, listRow, type Size, span, wrap } from "../view/line.js";

export interface Action {
  readonly name: string;
  readonly label: string;
  readonly note?: string | undefined;
  readonly hazard?: boolean;
  readonly command?: boolean;
  run(): Promise<unknown>;
}

/** Only what the mode and the model allow. */
export function listedActions(session: Session): Action[] {
  const { monitor, canWrite, plant } = session;
  if (!monitor) return [];
  const { model, device } = monitor;
  const recording = plant.recorder.current;
  const jobs: (Action | false | undefined)[] = [
    device && {
      name: "Diagnose",
      label: "Check the controller and its line",
      run: () => diagnoseUnit(session, monitor, device),
    },
    device &&
      canWrite &&
      "calibrate" in model.commands && {
        name: "Calibrate",
        label: "Calibrate the band, and follow it to the end",
        run: () => calibrateBand(session, monitor, device),
      },
    device && {
      name: "Back up",
      label: "Save the settings to a file",
      run: () => backUp(session, monitor, device),
    },
    device &&
      canWrite && {
        name: "Restore",
        label: "Write a backup or a recipe, after showing the plan",
        run: () => restoreFile(session, monitor, device),
      },
    {
      name: recording ? "Stop recording" : "Record",
      label: recording
        ? `${recording.rows} rows in ${recording.path}`
        : "Write every device's readings to a CSV file",
      run: () => toggleRecording(session),
    },
  ];
  // The bare calibrate command is left out: only the job checks that the band is cold.
  const offered =
    device && canWrite ? Object.values(model.commands).filter(({ name }) => name !== "calibrate") : [];
  const commands = offered.map(({ name, id, label, note, hazard }) => ({
    name,
    label: `${label} (${id})`,
    note: [hazard && `! ${hazard.reason}`, note].filter(Boolean).join(" "),
    hazard: hazard !== undefined,
    command: true,
    run: () => runCommand(session, monitor, name),
  }));
  return [...jobs.filter((job): job is Action => Boolean(job)), ...commands];
}

export function actions(session: Session, { columns, rows }: Size): Line[] {
  const { cursors } = session;
  const listed = listedActions(session);
  cursors.actions = clamp(cursors.actions, 0, listed.length - 1);
  const chosen = listed[cursors.actions];
  const lines = listed.flatMap((action, index) => [
    ...(action.command && !listed[index - 1]?.command ? [heading("Commands (! asks first)", columns)] : []),
    listRow(action === chosen, [
      span(action.name, "strong", Math.min(26, columns - 5)),
      span(action.hazard ? "! " : "  ", "warning"),
      span(action.label, "plain", Math.max(0, Math.min(columns - 30, 70))),
    ]),
  ]);
  const noteRows = rows >= 14 ? 3 : 0;
  const shown = around(
    [heading("Jobs", columns), ...lines],
    cursors.actions + (chosen?.command ? 2 : 1),
    rows - noteRows,
  );
  return [
    ...fill(shown, Math.min(rows - noteRows, shown.length) + 1),
    ...wrap(chosen?.note ?? "", columns, "faint"),
  ];
}
