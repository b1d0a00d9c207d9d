/** Keeps work in this browser, in IndexedDB. Where storage is blocked or full, work lasts until the page is left. */
const STORE = "work";

let database: Promise<IDBDatabase> | undefined;

function open(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("muster");
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function transact<T>(mode: IDBTransactionMode, act: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  database ??= open();
  const transaction = (await database).transaction(STORE, mode);
  const request = act(transaction.objectStore(STORE));
  // Without this the browser waits for further requests, and a reload in that time would lose the change.
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export function recall<T>(key: string): Promise<T | undefined> {
  return transact<T>("readonly", (store) => store.get(key)).catch(() => undefined);
}

/** Tells whether it was kept. `undefined` forgets what was there. */
export function keep(key: string, value: unknown): Promise<boolean> {
  const put = (store: IDBObjectStore): IDBRequest => (value === undefined ? store.delete(key) : store.put(value, key));
  return transact("readwrite", put).then(
    () => true,
    () => false,
  );
}

export const keptKeys = (): Promise<IDBValidKey[]> =>
  transact("readonly", (store) => store.getAllKeys()).catch(() => []);
export const forgetAll = (): Promise<void> => transact("readwrite", (store) => store.clear());
