// Written by `gamecodec typescript`.

export type World = {
  entities: Map<number, Entity>;
};

export type Entity = {
  position: [number, number];
  heading: number;
  health: number;
};
