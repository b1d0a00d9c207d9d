/** Picks one member out of some lists. */
import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { isSame, type List, type Who } from "./rules.ts";

/** Of longer lists the menu has only the names that match what is typed. */
const MAX_IN_MENU = 200;

interface PickerProps {
  label: string;
  lists: readonly List[];
  /** The lists on offer, in order. */
  among: readonly number[];
  value: Who | undefined;
  onChange(who: Who | undefined): void;
}

export function Picker({ label, lists, among, value, onChange }: PickerProps): VNode {
  const id = useId();
  const [query, setQuery] = useState("");
  const isLong = among.some((list) => lists[list].members.length > MAX_IN_MENU);
  const menus = among.map((list) => {
    const all = lists[list].members.map((name): Who => ({ list, name }));
    const matching = all.filter(({ name }) => name.toLowerCase().includes(query.trim().toLowerCase()));
    const picked = all.filter((who) => value && isSame(who, value));
    return [...new Set([...matching.slice(0, MAX_IN_MENU), ...picked])];
  });
  const offered = menus.flat();
  return (
    <div class="field picker">
      <label for={id}>{label}</label>
      {isLong && (
        <input
          type="search"
          aria-label={`Narrow the names for “${label}”`}
          placeholder="Type a name"
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
      )}
      <select
        id={id}
        value={value ? `${value.list} ${value.name}` : ""}
        onChange={(event) => onChange(offered[event.currentTarget.selectedIndex - 1])}
      >
        <option value="">Choose…</option>
        {menus.map((menu, m) => (
          <optgroup key={among[m]} label={lists[among[m]].name}>
            {menu.map(({ list, name }) => (
              <option key={name} value={`${list} ${name}`}>
                {name}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </div>
  );
}
