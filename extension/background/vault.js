/** Holds the token in IndexedDB, which content scripts cannot open, unlike the extension's storage. */
/** @import { Credentials } from "/shared/api/proof.js" */

/**
 * @typedef {object} Secrets
 * @property {Credentials} [paired]
 * @property {Credentials} [offered] Another Hearch, which waits for the user to confirm it.
 * @property {boolean} [unpairedByUser]
 */

const STORE = "secrets";

/** @type {Promise<Secrets> | undefined} */
let current;

export function readSecrets() {
  current ??= transact("readonly", (store) => store.get(STORE)).then(
    (secrets) => secrets ?? {},
    (error) => {
      current = undefined;
      throw error;
    },
  );
  return current;
}

/** @param {Secrets} secrets */
export async function writeSecrets(secrets) {
  await transact("readwrite", (store) => store.put(secrets, STORE));
  current = Promise.resolve(secrets);
}

/**
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<Secrets | undefined>}
 */
function transact(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("hearch", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, mode);
      const request = act(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}
