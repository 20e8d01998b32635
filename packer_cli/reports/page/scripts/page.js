// Starts the page. Without WebGL the still pictures stay, and all else works as it is.

const FEW_VIEWERS = 8; // drawn at once; any others as they come into sight

async function unpack(holder) {
  const bytes = Uint8Array.from(atob(holder.dataset.gzip), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  holder.outerHTML = await new Response(stream).text();
}

function startViewers() {
  const cargo = JSON.parse(document.getElementById("cargo-data").textContent);
  let current = Renderer.create();
  if (!current) return;
  // A phone takes the context away while the page is in the background.
  const renderer = () => (current && !current.gl.isContextLost() ? current : (current = Renderer.create()));

  const viewers = new Map();
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (!isIntersecting) viewers.get(target)?.release();
        else if (viewers.has(target)) viewers.get(target).point();
        else viewers.set(target, new Viewer(target, cargo, renderer));
      }
    },
    { rootMargin: "600px" },
  );
  document.querySelectorAll(".viewer").forEach((root, index) => {
    root.append(document.getElementById("controls").content.cloneNode(true));
    root.classList.add("live");
    if (index < FEW_VIEWERS) new Viewer(root, cargo, renderer);
    else observer.observe(root);
  });
}

async function start() {
  const packed = document.getElementById("packed");
  if (packed) await unpack(packed);
  const button = document.getElementById("print");
  button.hidden = false;
  button.addEventListener("click", () => window.print());
  startViewers();
}

start();
