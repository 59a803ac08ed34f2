// Says when the page is loading, when it has lost its kernel, and when a file is too large.
// It also tells the panels when the visitor prefers dark pages.
window.fireworkbench = (() => {
  const CHECK_MS = 5000;
  const PATIENCE_MS = 20000;
  const page = document.body;
  const notice = document.getElementById("fw-notice");
  const [words, button] = notice.children;
  let over = false;
  let leftAt = -Infinity;

  const dark = matchMedia("(prefers-color-scheme: dark)");
  dark.onchange = () => page.classList.toggle("fw-dark", dark.matches);
  dark.onchange();

  function say(text, label, action) {
    words.textContent = text;
    button.textContent = label;
    button.onclick = action;
    notice.hidden = !text;
  }

  // Controls that no longer reach the kernel are locked, so that no input can outrun its answer.
  function lose(text) {
    if (over || performance.now() - leftAt < CHECK_MS) return;
    if (!text && !page.classList.contains("fw-lost")) return;
    page.classList.toggle("fw-lost", Boolean(text));
    page.classList.remove("fw-loading");
    for (const output of document.querySelectorAll(".fw-output")) output.inert = Boolean(text);
    say(text, "Start again", () => location.reload());
  }

  function end(text) {
    lose(text);
    over = page.classList.contains("fw-lost");
  }

  // A dropped network can leave the socket looking open, so the server is asked as well.
  async function check(address, kernel) {
    if (over || performance.now() - leftAt < CHECK_MS) return;
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const reply = await fetch(address, { signal, cache: "no-store" }).catch(() => null);
    if (reply?.status === 404 || reply?.status === 403 || kernel?.isDisposed) {
      end("This page's session has ended. The answers below are no longer live.");
    } else if (!reply?.ok) {
      lose("The connection is lost. The answers below are not live. Trying again…");
    } else if (kernel?.connectionStatus === "connected") {
      lose("");
    } else if (kernel?.connectionStatus === "disconnected") {
      kernel.reconnect().catch(() => {});
    }
  }

  // The widget manager drops what the kernel sends while the widgets are being built, such as the
  // last step of a simulation. Fetch their state again if anything came in that time.
  async function loaded(manager) {
    if (!manager.restoredStatus) {
      let missed = false;
      const note = (_, message) => (missed ||= message.content.data?.method === "update");
      manager.kernel.iopubMessage.connect(note);
      await new Promise((resolve) => manager.restored.connect(resolve));
      manager.kernel.iopubMessage.disconnect(note);
      if (missed) await manager.restoreWidgets();
    }
    page.classList.remove("fw-loading");
  }

  function watch(baseUrl, kernelId) {
    const address = `${baseUrl}api/kernels/${kernelId}`;
    let app, kernel;
    setInterval(() => check(address, kernel), CHECK_MS);
    // Voilà sets this when it has started, and offers no event.
    Object.defineProperty(window, "jupyterapp", {
      get: () => app,
      set(started) {
        app = started;
        kernel = app.widgetManager?.kernel;
        if (!kernel) return end("This page could not reach its calculation.");
        kernel.connectionStatusChanged.connect((_, status) => {
          if (status === "connected") return lose("");
          lose("The connection is lost. The answers below are not live. Trying again…");
          check(address, kernel);
        });
        loaded(app.widgetManager);
      },
    });
    addEventListener("beforeunload", () => (leftAt = performance.now()));
    // Voilà says goodbye only once it has loaded, and on an event that phones do not send.
    addEventListener("pagehide", () => {
      const form = new FormData();
      form.append("_xsrf", document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "");
      navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
    });
    addEventListener("pageshow", (event) => event.persisted && location.reload());
  }

  // Too large a message would cut the connection. An upload's input is not in the document, so it
  // can be caught only as it is clicked.
  function refuseLarge(event) {
    const most = Number(page.dataset.mostBytes);
    const files = [...event.target.files];
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    const dismiss = () => say("");
    if (bytes <= most) return dismiss();
    event.stopImmediatePropagation();
    const names = files.map((file) => file.name).join(", ");
    const size = Math.ceil((10 * bytes) / 2 ** 20) / 10;
    const limit = `the limit is ${most / 2 ** 20} MB`;
    say(`${names} is ${size} MB; ${limit}. Nothing was changed.`, "Close", dismiss);
  }
  HTMLInputElement.prototype.click = function () {
    if (this.type === "file") this.addEventListener("change", refuseLarge, { capture: true });
    HTMLElement.prototype.click.call(this);
  };

  // A page that was cut off as it arrived never gets as far as `watch`.
  const failed = () => end("This page did not open. The server's terminal may show the cause.");
  addEventListener("DOMContentLoaded", () => {
    const cutOff = !document.getElementById("jupyter-config-data");
    if (cutOff && page.classList.contains("fw-loading")) failed();
  });

  window.voila_heartbeat = () => {}; // called from JupyterLab's Voilà while a cell is slow
  return { watch };
})();
