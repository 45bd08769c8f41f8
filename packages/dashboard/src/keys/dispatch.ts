import type { Session } from "../session.js";
import { isActive, type Scope } from "./binding.js";
import { bindings } from "./table.js";

function activeBindings(session: Session) {
  const scope: Scope = session.dialogs.current?.kind ?? (session.searching ? "search" : session.screen);
  return bindings.filter((binding) => isActive(session, scope, binding));
}

export function press(session: Session, key: string): void {
  const printable = /^\P{C}$/u.test(key);
  activeBindings(session)
    .find(({ keys }) => keys.includes(key) || (printable && keys.includes("any")))
    ?.run(session, key);
}

export const footerHints = (session: Session) =>
  activeBindings(session).flatMap(({ hint, shown, keys }) =>
    hint ? [{ key: shown ?? keys[0] ?? "", label: hint }] : [],
  );
