// Requests to the server, and its state, which is asked for again and again.
import { byId } from "/elements.js";

const POLL_MS = 1000;
const UNREACHED = "The server cannot be reached.";

let token = "";
let follower = () => {};
let asked = 0;
let timer = 0;

export function address(path, values = {}) {
  return `${path}?${new URLSearchParams(values)}`;
}

function refusal(status, text) {
  let message = text.trim() || UNREACHED;
  if (text.startsWith("{")) message = JSON.parse(text).error;
  return Object.assign(new Error(message), { status });
}

async function request(url, how) {
  const answer = await fetch(url, { cache: "no-store", ...how }).catch(() => {
    throw refusal(0, "");
  });
  if (!answer.ok) throw refusal(answer.status, await answer.text());
  return answer.headers.get("Content-Type") === "application/json" ? answer.json() : answer.blob();
}

export function get(path, values) {
  return request(address(path, values));
}

// The token changes when the server starts again.
export async function post(path, values) {
  const send = () => request(address(path, { token }), {
    method: "POST",
    headers: { "Content-Type": "application/x-plotrip-form" },
    body: new URLSearchParams(values).toString(),
  });
  try {
    return await send();
  } catch (error) {
    const refused = token;
    if (error.status === 403) await refresh();
    if (token === refused) throw error;
    return send();
  }
}

// Only XMLHttpRequest tells how far an upload has come.
export function upload(file, values, onProgress, signal) {
  return new Promise((resolve, reject) => {
    const sender = new XMLHttpRequest();
    sender.open("POST", address("/api/upload", { token, ...values }));
    sender.setRequestHeader("Content-Type", "application/octet-stream");
    sender.upload.onprogress = (event) => onProgress(event.loaded / file.size);
    sender.onloadend = () => {
      if (sender.status === 200) resolve();
      else reject(refusal(sender.status, sender.responseText || "The file could not be sent."));
    };
    signal.onabort = () => sender.abort();
    sender.send(file);
  });
}

export function userName() {
  return localStorage.getItem("name") || "";
}

export async function refresh() {
  const number = ++asked;
  const state = await get("/api/state", { user: userName() }).catch(() => null);
  if (number !== asked) return;
  clearTimeout(timer);
  timer = setTimeout(refresh, document.hidden ? 20 * POLL_MS : POLL_MS);
  const alert = byId("alert");
  alert.textContent = UNREACHED;
  alert.hidden = state !== null;
  if (state === null) return;
  token = state.token;
  follower(state);
}

export function follow(onState) {
  follower = onState;
  document.addEventListener("visibilitychange", refresh);
  return refresh();
}
