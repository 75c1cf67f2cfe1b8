// The way to the kernel. An undisplayed widget offers it by name, and the lab's page takes it.

/**
 * Where a line and the pages that want it meet, whichever comes first.
 * @param {string} name
 */
export function socketFor(name) {
  globalThis.reservingSockets ??= {};
  return (globalThis.reservingSockets[name] ??= { line: null, waiting: [] });
}

/**
 * @param {Model} model
 * @returns {Line}
 */
export function lineOf(model) {
  return {
    send: (request) => model.send(request),
    listen(onReply, onClose) {
      model.on("msg:custom", onReply);
      // A model starts live, so a change is the loss of its kernel.
      for (const event of ["comm:close", "comm_live_update", "destroy"]) model.on(event, onClose);
    },
  };
}

/** @param {{model: Model}} widget */
export function offerLine({ model }) {
  const name = model.get("line");
  const socket = socketFor(name);
  const line = (socket.line = lineOf(model));
  for (const take of socket.waiting) take(line);
  model.on("comm:close", () => delete globalThis.reservingSockets?.[name]);
}
