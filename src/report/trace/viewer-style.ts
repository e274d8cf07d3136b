export const VIEWER_STYLE = `
* { box-sizing: border-box }
body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / minmax(280px, 28%) minmax(0, 1fr);
  font: 15px/1.45 system-ui, sans-serif; color: #1f2328; background: #fff }
header { grid-column: 1 / -1; padding: 14px 20px; border-bottom: 1px solid #d8dee4; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 20px }
h2 { margin: 0; font-size: 18px; font-weight: 400; overflow-wrap: anywhere }
h3 { margin: 18px 0 6px; font-size: 15px }
header p, .facts, .keys, small, figcaption span { margin: 2px 0 0; font-size: 13px; color: #59636e }
header .note { color: #7d4e00 }
.badge { padding: 2px 10px; margin-right: 4px; border-radius: 12px; font-size: 13px; vertical-align: 2px; color: #fff; background: #1a7f37 }
.badge.failed { background: #cf222e }

nav { overflow: auto; background: #f6f8fa; border-right: 1px solid #d8dee4 }
ol { margin: 0; padding: 8px 0; list-style: none }
button { display: grid; grid-template-columns: 18px minmax(0, 1fr) auto; gap: 8px; align-items: baseline; width: 100%;
  padding: 6px 14px 6px 16px; border: 0; border-left: 4px solid transparent; font: inherit; text-align: left;
  color: inherit; background: none; cursor: pointer; overflow-wrap: anywhere }
button:hover { background: #eaeef2 }
button:focus-visible { outline: 1px solid #0969da; outline-offset: -1px }
button[aria-current="true"] { background: #ddf4ff; border-color: #0969da }
.inner button { padding: 3px 14px 3px 42px; font-size: 13px; color: #424a53 }
.sign { font-weight: 700; color: #1a7f37 }
.failed .sign { color: #cf222e }
.failed button[aria-current="true"] { background: #ffebe9; border-color: #cf222e }
.skipped button, .skipped .sign { color: #6e7781 }
.keys { padding: 4px 20px 16px }
kbd { padding: 0 5px; border: 1px solid #d8dee4; border-radius: 4px; background: #fff }

main { overflow: auto; padding: 18px 24px }
pre { margin: 10px 0; padding: 10px 12px; overflow: auto; border-radius: 6px; font: 13px/1.5 ui-monospace, monospace; background: #f6f8fa }
.message { margin: 12px 0; padding: 10px 14px; border: 1px solid #ffb3ad; border-radius: 6px; background: #fff5f4 }
.message p { margin: 0; font-weight: 600; color: #a40e26; overflow-wrap: anywhere }
.message pre { margin: 6px 0 0; padding: 0; white-space: pre-wrap; overflow-wrap: anywhere; background: none }
figure { margin: 14px 0; border: 1px solid #d8dee4; border-radius: 8px; overflow: hidden }
figcaption { padding: 6px 12px; border-bottom: 1px solid #d8dee4; background: #f6f8fa; overflow-wrap: anywhere }
figcaption b { margin-right: 6px }
.window { height: 62vh; overflow: hidden }
.window.brief { height: 200px }
iframe { display: block; border: 0; transform-origin: 0 0; background: #fff }

@media (max-width: 760px) {
  body { display: block; height: auto }
  nav { max-height: 34vh; border: solid #d8dee4; border-width: 0 0 1px }
  main { padding: 14px 12px }
  .keys { display: none }
}
`;
