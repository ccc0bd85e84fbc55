// Written by `gamecodec typescript`.

export type Request = {
  id: bigint;
  method: "GET" | "POST";
  path: string;
  status: number;
  seconds: number;
};
