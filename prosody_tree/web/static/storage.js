// Lists that outlast a reload. Where the browser refuses to store them, they last as long as the page.

const unstored = new Map();

export function recall(key) {
  try {
    const list = unstored.get(key) ?? JSON.parse(localStorage.getItem(`prosody-tree ${key}`));
    return Array.isArray(list) ? list : [];
  } catch {
    return [];
  }
}

export function remember(key, list) {
  try {
    if (list.length) localStorage.setItem(`prosody-tree ${key}`, JSON.stringify(list));
    else localStorage.removeItem(`prosody-tree ${key}`);
    unstored.delete(key);
  } catch {
    unstored.set(key, list);
  }
}
