import { NestFactory } from "@nestjs/core";
import { AppModule } from "./app.module.js";
import { settings } from "./settings.js";

settings.check();

const app = await NestFactory.create(AppModule);
await app.listen(settings.current.port, settings.current.host);
console.log(`Listening on ${await app.getUrl()}`);
