import type { Scene } from "@babylonjs/core";

const ARROWS: Record<string, string | undefined> = { ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→" };

/** A demo's own buttons and keys. They go when its scene does. */
export class Controls {
  private readonly lifetime = new AbortController();
  private readonly toolbar: HTMLElement;

  constructor(scene: Scene, toolbar: HTMLElement) {
    this.toolbar = toolbar;
    scene.onDisposeObservable.add(() => {
      this.lifetime.abort();
      toolbar.replaceChildren();
    });
  }

  button(label: string, onClick: () => void): void {
    this.addGroup([label])[0].onclick = onClick;
  }

  /** Buttons of which one is down at a time, starting with the first. */
  choice<Name extends string>(names: readonly Name[]): () => Name {
    const buttons = this.addGroup(names);
    let chosen = 0;
    const choose = (index: number): void => {
      chosen = index;
      buttons.forEach((button, i) => (button.ariaPressed = String(i === chosen)));
    };
    buttons.forEach((button, i) => (button.onclick = () => choose(i)));
    choose(0);
    return () => names[chosen];
  }

  /** Two keys, by their `code`, each with a button for touch. It reads 1, −1 or 0 as they are held. */
  lever(label: string, ...codes: [more: string, less: string]): () => number {
    const caps = codes.map((code) => ARROWS[code] ?? code.replace("Key", ""));
    const [more, less] = this.addGroup(caps, label).map((button, i) => this.hold(button, codes[i]));
    return () => Number(more()) - Number(less());
  }

  private hold(button: HTMLButtonElement, code: string): () => boolean {
    const press = (isDown: boolean): void => void (button.ariaPressed = String(isDown));
    button.onpointerdown = () => press(true);
    button.onpointerup = button.onpointerleave = () => press(false);
    button.oncontextmenu = (event) => event.preventDefault();

    const onKeyDown = (event: KeyboardEvent): void => {
      const isTyping = event.target instanceof Element && event.target.matches("input[type=text], select");
      if (event.code !== code || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      press(true);
    };
    const { signal } = this.lifetime;
    addEventListener("keydown", onKeyDown, { signal });
    addEventListener("keyup", (event) => event.code === code && press(false), { signal });
    addEventListener("blur", () => press(false), { signal });
    return () => button.ariaPressed === "true";
  }

  private addGroup(labels: readonly string[], caption?: string): HTMLButtonElement[] {
    const group = this.toolbar.appendChild(document.createElement("div"));
    if (caption) group.append(Object.assign(document.createElement("span"), { textContent: caption }));
    return labels.map((textContent) =>
      group.appendChild(Object.assign(document.createElement("button"), { textContent })),
    );
  }
}
