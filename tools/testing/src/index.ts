export { openPty, type Pty, type PtyPair, ptyPair } from "./pty.js";
