/** The API reference, drawn from /openapi.json. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Search } from "../parts/controls.tsx";
import { Alert, Fold, Panel, Scroller } from "../parts/display.tsx";
import { useLoad } from "../parts/use-load.ts";
import { type ApiDocument, type Content, loadDocument, type Operation } from "./document.ts";
import { Field } from "./schema.tsx";

const FIRST_CALL = `curl ${location.origin}/v1/solve -H 'Content-Type: application/json' \\
  -d '{ "sense": "min", "scores": [[4, 1, 3], [2, 0, 5], [3, 2, 2]] }'

curl '${location.origin}/v1/solve?sense=max&output=csv' --data-binary @table.csv`;

export function ReferenceView(): VNode {
  const { value: api, fault } = useLoad(loadDocument, []);
  const [query, setQuery] = useState("");
  const routes = Object.entries(api?.paths ?? {})
    .flatMap(([path, methods]) => Object.entries(methods).map(([method, operation]) => ({ path, method, operation })))
    .filter(({ path, method, operation }) =>
      `${method} ${path} ${operation.summary}`.toLowerCase().includes(query.trim().toLowerCase()),
    );
  return (
    <>
      <div class="intro">
        <h1>API reference</h1>
        <p>
          Drawn from <a href="/openapi.json">openapi.json</a>, which is generated from the schemas that check each
          request.
        </p>
      </div>
      <Panel title="A first call">
        <Scroller title="Two calls with curl">
          <pre>{FIRST_CALL}</pre>
        </Scroller>
        <p class="quiet">
          Where a key is needed, add the header <code>Authorization: Bearer KEY</code>.
        </p>
      </Panel>
      <Panel title="Routes" aside={<Search label="Find a route" value={query} onChange={setQuery} />}>
        <Alert fault={fault} />
        {api && routes.length === 0 && <p class="quiet">No route matches that.</p>}
        <div class="routes">
          {api &&
            routes.map(({ path, method, operation }) => (
              <Fold
                key={`${method} ${path}`}
                title={
                  <>
                    <code class={`method ${method}`}>{method.toUpperCase()}</code> <code class="name">{path}</code>{" "}
                    <span class="quiet">{operation.summary}</span>
                  </>
                }
              >
                <Route operation={operation} api={api} />
              </Fold>
            ))}
        </div>
      </Panel>
    </>
  );
}

function Route({ operation, api }: { operation: Operation; api: ApiDocument }): VNode {
  const { description, security, parameters, requestBody, responses } = operation;
  const forms = (content: Content = {}): VNode => (
    <ul class="fields">
      {Object.entries(content).map(([type, { schema }]) => (
        <Field key={type} name={type} marks="" schema={schema} api={api} />
      ))}
    </ul>
  );
  const parameterList = (
    <ul class="fields">
      {parameters.map(({ name, in: place, required, description, schema }) => (
        <Field
          key={name}
          name={name}
          marks={required ? `${place}, required` : place}
          schema={{ ...schema, description }}
          api={api}
        />
      ))}
    </ul>
  );
  return (
    <>
      {description && <p>{description}</p>}
      {security?.length === 0 && <p>Needs no key.</p>}
      {requestBody && (
        <div>
          <h3>Body</h3>
          {forms(requestBody.content)}
        </div>
      )}
      {parameters.length > 0 && <Fold title={`Parameters (${parameters.length})`}>{parameterList}</Fold>}
      {Object.entries(responses).map(([status, response]) => (
        <div key={status}>
          <h3>
            {status === "default" ? "Otherwise" : `Reply ${status}`} <span class="quiet">{response.description}</span>
          </h3>
          {forms(response.content)}
        </div>
      ))}
    </>
  );
}
