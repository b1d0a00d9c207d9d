import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Alert } from "./parts/display.tsx";
import { currentKey, type Fault } from "./service.ts";

/** What a header can carry. */
const KEY_CHARACTERS = /^[\x20-\x7e]*$/;

export function KeyForm({ onSave }: { onSave(key: string): void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [fault, setFault] = useState<Fault>();
  useEffect(() => input.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    const key = input.current?.value.trim() ?? "";
    if (KEY_CHARACTERS.test(key)) onSave(key);
    else setFault({ detail: "A key has only plain letters, digits and punctuation; copy it again." });
  };
  return (
    <form class="panel key" aria-label="Access" onSubmit={submit}>
      <div class="row">
        <label class="field">
          API key
          <input ref={input} type="password" autocomplete="off" defaultValue={currentKey()} />
        </label>
        <button type="submit" class="primary">
          Use this key
        </button>
        <p class="quiet">The service's owner gives out keys. Yours is kept in this tab until you close it.</p>
      </div>
      <Alert fault={fault} />
    </form>
  );
}
