// Puts the maker's name, logo, colour and contact on the page.

import { pictureAddress, sitePath } from "./addresses.js";
import { fill, h } from "./dom.js";
import { get } from "./http.js";

// Text on the tinted ground is a little weaker than on white, for which the guidelines ask 4.5.
const LEAST_CONTRAST = 5.2;
const DARKER = 0.96;
const PLAIN_NAME = "Configurator";

export let maker = {};

export function setTitle(title) {
  document.title = `${title} – ${maker.name || PLAIN_NAME}`;
}

// This is the contrast ratio of the Web Content Accessibility Guidelines.
function contrastWithWhite(channels) {
  const linear = (share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4);
  const [red, green, blue] = channels.map((channel) => linear(channel / 255));
  return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05);
}

// A light colour is darkened for text and buttons.
function darkenForContrast(colour) {
  let channels = colour.match(/\w\w/g).map((digits) => parseInt(digits, 16));
  while (contrastWithWhite(channels) < LEAST_CONTRAST) channels = channels.map((each) => Math.floor(each * DARKER));
  return `rgb(${channels.join(" ")})`;
}

export const mailAddress = (address) => `mailto:${encodeURIComponent(address).replace("%40", "@")}`;

function contact({ name, email, phone, website }) {
  // The (0) in +44 (0)20 is not dialled from abroad.
  const dialled = phone?.replace(/^(\+[\d\s]+)\(0\)/, "$1").replace(/[\s()/.-]/g, "");
  const canDial = /^\+?\d+$/.test(dialled);
  return [
    name && h("b", {}, name),
    email && h("a", { href: mailAddress(email) }, email),
    phone && h("a", { href: canDial && `tel:${dialled}` }, phone),
    website && h("a", { href: website, target: "_top" }, website.replace(/^https?:\/\/|\/$/g, "")),
  ];
}

// A draft with a mistake has no maker to ask for, and the page says so itself.
export async function showMaker() {
  maker = await get("maker").catch(() => maker);
  const { name, logo, colour } = maker;
  const icon = logo ? pictureAddress(logo) : sitePath("/static/shared/icon.svg");
  const hasPicture = logo || !name;
  fill(document.querySelector(".brand"), hasPicture && h("img", { src: icon, alt: "" }), name || PLAIN_NAME);
  document.querySelector("link[rel=icon]").href = icon;
  fill(document.getElementById("contact"), contact(maker));
  document.documentElement.style.setProperty("--accent", colour ?? "");
  document.documentElement.style.setProperty("--brand", colour ? darkenForContrast(colour) : "");
}
