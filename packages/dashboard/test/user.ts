import { inTerminal } from "@thermoctl/testing";

export const [DOWN, RIGHT, ESC, ENTER] = ["\x1b[B", "\x1b[C", "\x1b", "\r"];

/** The built dashboard in a real terminal, with the steps that many tests share. */
export function dashboard(args, options) {
  const user = inTerminal(`dashboard ${args}`, options);
  async function press(keys, wanted) {
    user.type(keys);
    return user.shows(wanted);
  }
  async function action(name, wanted) {
    await press("4g", /> (Diagnose|Record)/);
    const selected = () => /^> (.+?)( {2}| !)/m.exec(user.screen())[1];
    while (selected() !== name) await press("j", new RegExp(`^> (?!${selected()} )`, "m"));
    return press(ENTER, wanted);
  }
  return { ...user, press, action, ready: () => user.shows(/ok \d/) };
}

export const isRestored = ({ terminal, raw }) =>
  terminal.buffer.active.type === "normal" &&
  terminal.modes.wraparoundMode &&
  raw().lastIndexOf("?25h") > raw().lastIndexOf("?25l");
