import { HtmlDriverError } from "../common/errors.js";
import type { Driver } from "../drivers/driver.js";

const LARGEST = 16_384;

export async function resizeWindow(driver: Driver, width: number, height: number): Promise<void> {
  if (![width, height].every((pixels) => Number.isInteger(pixels) && pixels > 0 && pixels <= LARGEST))
    throw new HtmlDriverError(
      "usage",
      `A window cannot be ${width} by ${height}. Give whole numbers of pixels, from 1 to ${LARGEST}.`,
    );
  driver.state.viewport = { width, height };
  await driver.applyViewport();
}
