import type { ITestCaseHookParameter } from "@cucumber/cucumber";

type GherkinDocument = ITestCaseHookParameter["gherkinDocument"];
type Child = NonNullable<GherkinDocument["feature"]>["children"][number];

/** A feature's backgrounds and scenarios, also those inside its rules. */
export function featureParts({ feature }: GherkinDocument): Pick<Child, "background" | "scenario">[] {
  return feature?.children.flatMap((child) => child.rule?.children ?? child) ?? [];
}
