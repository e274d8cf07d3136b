import "cucumber-htmldriver/register";
import { addSteps } from "cucumber-htmldriver";

addSteps(["content", "email"]);
