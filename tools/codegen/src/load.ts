// Reads and checks every spec, gathering all problems before any is shown.
import { defineModel, type Model } from "./model/model.js";
import { formatProblem, type Path, type Problem, type Report } from "./problem.js";
import { readSpecs, specFile } from "./spec/files.js";
import { checkShape } from "./spec/shape.js";
import { placeOf } from "./spec/tree.js";

/** `setpoint.scale` rather than `tables.settings.registers.setpoint.scale`: the line says the rest. */
function subjectOf(path: Path): string {
  const inRegister = path[0] === "tables" && path[2] === "registers" && path.length > 3;
  const steps = path.slice(inRegister ? 3 : 0);
  return steps
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`))
    .join("")
    .slice(1);
}

export function loadModels(root: string): { models: Model[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const inherited: { id: string; problem: Problem }[] = [];
  const models: Model[] = [];

  for (const [id, tree] of readSpecs(root, problems)) {
    const report: Report = (path, message) => {
      const problem = { ...placeOf(tree, path), message: `${subjectOf(path)} ${message}`.trimStart() };
      if (problem.file === specFile(id)) problems.push(problem);
      else inherited.push({ id, problem });
    };
    const sound = checkShape(tree, report);
    if (!sound) continue;
    const model = defineModel(id, sound.spec);
    models.push(model);
  }

  // A variant repeats the problems of its base. It is named only for those that it causes.
  const distinct = new Map(problems.map((problem) => [formatProblem(problem), problem]));
  for (const { id, problem } of inherited) {
    const key = formatProblem(problem);
    if (!distinct.has(key))
      distinct.set(key, { ...problem, message: `${problem.message} (in the variant ${id})` });
  }
  const byPlace = (a: Problem, b: Problem) =>
    a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
  return { models, problems: [...distinct.values()].sort(byPlace) };
}
