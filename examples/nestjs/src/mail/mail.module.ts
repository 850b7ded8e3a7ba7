import { Module } from "@nestjs/common";
import { SettingsModule } from "../settings.js";
import { MailController } from "./mail.controller.js";

@Module({ imports: [SettingsModule], controllers: [MailController] })
export class MailModule {}
