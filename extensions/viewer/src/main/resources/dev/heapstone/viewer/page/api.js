// Asks the server. A token moves out of the address, so that a link can be shared without it.
const given = new URLSearchParams(location.search).get("token");
if (given) {
  sessionStorage.setItem("token", given);
  history.replaceState(null, "", location.pathname + location.hash);
}
const token = sessionStorage.getItem("token");

export async function get(route, query = {}) {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`store-data/${route}?${new URLSearchParams(query)}`, { headers }).catch(() => {
    throw new Error("The viewer does not answer. Has it been stopped?");
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

/** For a download, which cannot send a header. */
export function addressOf(route) {
  return `store-data/${route}` + (token ? `?${new URLSearchParams({ token })}` : "");
}
