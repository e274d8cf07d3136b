/** The trace's own script. It is put into the file as text, so it can use nothing from outside itself. */
export function runViewer(markAttribute: string): void {
  /** A page is laid out at its own width and scaled down, but on a narrow screen no further than this. */
  const SMALLEST_SCALE = 0.6;
  // Partly inside the element, since a box around it may cut off all that is outside.
  const MARK_STYLE = `[${markAttribute}]{outline:3px solid #f08c00!important;outline-offset:-1px!important;box-shadow:0 0 0 7px #f08c0055!important}`;
  const KEYS: Record<string, number> = {
    ArrowDown: 1,
    ArrowRight: 1,
    j: 1,
    ArrowUp: -1,
    ArrowLeft: -1,
    k: -1,
    Home: -Infinity,
    End: Infinity,
  };

  const { markups, sheets } = JSON.parse(document.getElementById("pages")!.textContent) as Record<string, string[]>;
  const buttons = [...document.querySelectorAll<HTMLElement>("nav button")];
  const panels = [...document.querySelectorAll<HTMLElement>("main > section")];
  let current = panels.findIndex((panel) => !panel.hidden);

  function fit(box: HTMLElement): void {
    const scale = Math.min(1, Math.max(SMALLEST_SCALE, box.clientWidth / Number(box.dataset.width)));
    const width = Math.min(Number(box.dataset.width), box.clientWidth / scale);
    const size = { width: `${width}px`, height: `${box.clientHeight / scale}px`, transform: `scale(${scale})` };
    Object.assign(box.querySelector("iframe")!.style, size);
  }

  function draw(box: HTMLElement): void {
    const texts = box.dataset.sheets!.split(",").map((at) => sheets![Number(at || NaN)] ?? "");
    const styles = [...texts, MARK_STYLE].map((text) => `<style>${text.replaceAll("</", "<\\/")}</style>`);
    const frame = document.createElement("iframe");
    frame.title = "The page as it stood";
    // No script runs in it. The same origin lets this script scroll it.
    frame.setAttribute("sandbox", "allow-same-origin");
    const head = `<base href="about:srcdoc">${styles.join("")}`;
    frame.srcdoc = markups![Number(box.dataset.markup)]!.replace(/^(<!doctype html>)?/, (doctype) => doctype + head);
    frame.addEventListener("load", () => {
      const main = document.querySelector("main")!;
      const [inMain, inWindow] = [main.scrollTop, window.scrollY];
      const marks = frame.contentDocument!.querySelectorAll(`[${markAttribute}]`);
      marks[marks.length - 1]?.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });
      main.scrollTop = inMain;
      window.scrollTo(0, inWindow);
      frame.contentDocument!.addEventListener("keydown", onKey);
    });
    box.replaceChildren(frame);
    fit(box);
  }

  function windowsShown(): HTMLElement[] {
    return [...(panels[current]?.querySelectorAll<HTMLElement>(".window") ?? [])];
  }

  function show(index: number): void {
    for (const box of windowsShown()) box.replaceChildren();
    current = Math.min(panels.length - 1, Math.max(0, index));
    for (const [at, panel] of panels.entries()) {
      panel.hidden = at !== current;
      buttons[at]!.setAttribute("aria-current", String(at === current));
    }
    document.querySelector("main")!.scrollTop = 0;
    buttons[current]?.focus({ preventScroll: true });
    buttons[current]?.scrollIntoView({ block: "nearest" });
    windowsShown().forEach(draw);
  }

  function onKey(event: KeyboardEvent): void {
    if (!Object.hasOwn(KEYS, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(current + KEYS[event.key]!);
  }

  for (const [at, button] of buttons.entries()) button.addEventListener("click", () => show(at));
  document.addEventListener("keydown", onKey);
  window.addEventListener("resize", () => windowsShown().forEach(fit));
  show(current);
}
