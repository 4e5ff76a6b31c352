// What the scripts are given by anywidget and by view.py.

interface Model {
  // deno-lint-ignore no-explicit-any
  get(name: string): any;
  set(name: string, value: unknown): void;
  save_changes(): void;
  // deno-lint-ignore no-explicit-any
  on(event: string, listener: (...details: any[]) => void): void;
  // deno-lint-ignore no-explicit-any
  off(event: string, listener: (...details: any[]) => void): void;
  trigger(event: string, detail: unknown): void;
  send(message: object): void;
  widget_manager: { get_model(id: string): Promise<Model> };
}

interface Frame {
  id: number;
  setting: unknown[];
  svg: string;
  sentences: string[];
}

interface Gesture {
  type: "pick" | "drag" | "place" | "remove";
  thing: string;
  at: number[];
}

/** A control's model, and the name of its position there. */
type Control = [Model, string];
type Shape = SVGGraphicsElement;
