use super::*;

#[test]
fn each_named_type_is_exported() {
    let expected = r#"// Written by `gamecodec typescript`.

export type Root = [Player[], Chain];

export type Player = {
  name: string;
  health: number;
  role: Role;
  home: Point | null;
  tags: string[];
};

export type Role =
  | "Guest"
  | { Admin: { level: number } };

export type Point = {
  x: number;
  y: number;
};

export type Chain = {
  next: Chain | null;
};
"#;
    assert_eq!(Tool::of::<(Vec<Player>, Chain)>().text("typescript type.json", ""), expected);
}

#[test]
fn the_package_has_better_types_than_json() {
    #[derive(GameCodec)]
    struct Map(Awkward);

    let tool = Tool::of::<Map>();
    let (own, json) = (tool.text("typescript type.json", ""), tool.text("typescript type.json --json", ""));
    let fields = [
        ("wide", "[bigint, bigint, bigint, bigint]", "[number, number, number, number]"),
        ("bytes", "Uint8Array", "number[]"),
        ("by_pair", "globalThis.Map<[number, boolean], string>", "[[number, boolean], string][]"),
        ("by_number", "globalThis.Map<bigint, string>", "{ [key: string]: string }"),
        ("nested", "NestedOption<NestedOption<null>>", "NestedOption<NestedOption<null>>"),
    ];
    for (name, in_own, in_json) in fields {
        assert!(own.contains(&format!("  {name}: {in_own};\n")), "{own}");
        assert!(json.contains(&format!("  {name}: {in_json};\n")), "{json}");
    }
}
