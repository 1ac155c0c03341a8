import "./api/without-eval.ts";
import { mount } from "svelte";
import "./styles/tokens.css";
import "./styles/base.css";
import App from "./frame/App.svelte";

mount(App, { target: document.body });
