// A site with one of everything that the steps can find. "/echo" shows the request that it got.
import { redirect } from "./servers.js";

const home = `<title>Home</title>
<nav id=menu><a id=me href=/me>Me</a> <a href=/about>About us</a> <a href=/old>Old</a> <a href=/report>Report</a>
  <a href=/echo data-method=delete>Drop</a></nav>
<h1>Welcome</h1><p class=alert><b>Saved</b></p><p>Order #<span class=order-id>42</span></p><p id=price>$5.00 (net)</p>
<ul><li class=item>One<li class=item>Two <a href=/two>Open</a><li class=item id=item-42>Three</ul>
<details><summary>More</summary>Small print</details>
<table id=orders><caption>Orders</caption><tr><th>Item<th>Price<th>
  <tr><td>Lamp<td>12.00<td><form action=/echo method=post><input type=hidden name=id value=1><input name=qty><button>Delete</button></form>
  <tr><td>Dune<td>9.00<td><form action=/echo method=post><input type=hidden name=id value=2><input name=qty><button>Delete</button></form>
</table>
<form id=signup action=/echo method=post><input type=hidden name=token value=t>
  <label>Email <input type=email name=user[email] value=old@example.com></label><input name=user[address][city]>
  <label>Bio <textarea name=bio></textarea></label><label>Plan <input name=plan disabled></label>
  <label>Age <input name=age required></label>
  <label>Colour <select name=colour><option>Blue<option>Red</select></label>
  <label>Colours <select name=colours multiple><option selected>Blue<option>Red</select></label>
  <label><input type=checkbox name=terms> Terms</label><label><input type=checkbox name=news checked> News</label>
  <fieldset><legend>Shipping</legend><label><input type=radio name=ship value=slow checked> Standard</label>
    <label><input type=radio name=ship value=fast> Express</label></fieldset>
  <label>Photo <input type=file name=photo></label><button>Save</button> <button type=button>Preview</button>
</form>
<form action=/echo><input name=q placeholder=Search><input type=checkbox name=user[email]></form>
<script>
  document.querySelector("[data-method]").onclick = ({ target }) => {
    const form = Object.assign(document.createElement("form"), { method: "post", action: target.href });
    form.innerHTML = "<input type=hidden name=_method value=delete>";
    document.body.appendChild(form).submit();
    return false;
  };
</script>`;

export const shop = {
  "/": { body: `<!doctype html>${home}`, headers: { "set-cookie": "sid=abcdef123" } },
  "/about": "<h1>About the shop</h1>",
  "/old": redirect("/older"),
  "/older": redirect("/about"),
  "/later": '<meta http-equiv=refresh content="5; url=/about"><p>Wait',
  "/now": '<meta http-equiv=refresh content="0; url=/about"><p>Wait',
  "/report": {
    headers: { "content-type": "text/csv", "content-disposition": 'attachment; filename="report.csv"' },
    body: "a,b",
  },
  "/api": { headers: { "content-type": "application/json" }, body: '{"ok":true,"order":"42"}' },
  "/echo": ({ method, url, headers }, response, body) => {
    const shown = ["cookie", "accept-language", "authorization"].map((name) => `${name}: ${headers[name] ?? "none"}`);
    response
      .writeHead(200, { "content-type": "text/plain" })
      .end([`${method} ${url}`, ...shown, `body: ${decodeURIComponent(body)};`].join("\n"));
  },
};
