import "cucumber-htmldriver/register";
import { addSteps } from "cucumber-htmldriver";

addSteps(["browser", "content", "pages", "email", "gestures", "authoring"]);
