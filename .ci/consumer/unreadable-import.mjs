import { Config } from "@ini/config";
import toml from "@ini/config/toml";
import yaml from "@ini/config/yaml";
import dotenv from "@ini/dotenv";
import { z } from "zod";
import tryEverything from "./unreadable-install.cjs";

await tryEverything({ Config, dotenv, yaml, toml, z });
