/** Whether there are places for everyone. Nothing in a table says how many each column can take, and one is a poor guess. */
import { InputError, quote } from "../problem/errors.ts";
import { type Axis, axisName, type Reading } from "./reading.ts";
import { sumOf } from "./table/evidence.ts";

export function checkPlaces(axes: readonly Axis[], reading: Reading): void {
  const { options, findings } = reading;
  if (axes.length !== 2 || options.groups !== undefined || axes.some(({ fill }) => fill === "any")) return;
  const [people, places] = axes.map(({ size, frequencies }) => (frequencies ? sumOf(frequencies) : size));
  if (people <= places || people !== axes[0].size || axes[0].fill) return;
  const name = axisName(axes, 1);
  const remedy = `give a file of capacities, or set the option frequency, as in ${name}:${Math.ceil(people / axes[1].size)}`;
  if (findings.layout === "choices" && !axes[1].frequencies) {
    const cause = `${people} people chose among ${places}, and the file does not say how many places each has`;
    throw new InputError("ambiguous_file", "file", `${cause}; ${remedy}`);
  }
  const lead = `${people - places} of ${people} are left without a place`;
  const warning = axes[1].frequencies
    ? `${lead}, since the frequencies of ${quote(name)} add up to ${places}; raise them to place everyone.`
    : `${lead}, since each ${quote(name)} takes only one; to place more, ${remedy}.`;
  findings.warnings = [warning, ...(findings.warnings ?? [])];
}
