// Says why the page cannot start, which its wasm cannot do. The page removes the message once it runs.
{
  /** A module with one function that uses a SIMD instruction. */
  const SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 9, 1, 7, 0, 65, 0, 253, 15, 26, 11];
  const canRun = typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(SIMD));
  const explain = () => {
    const message = document.getElementById("loading");
    if (!message) return;
    message.textContent = canRun
      ? "Sitelab could not be loaded. Check the connection, and reload the page."
      : "Sitelab needs WebAssembly with SIMD, which this browser lacks or has turned off. " +
        "Use Safari 16.4, Chrome 91, Firefox 89 or a later version.";
  };
  if (!canRun) explain();
  addEventListener("error", explain);
  addEventListener("unhandledrejection", explain);
}
