import { App, CfnOutput, Stack, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { InputError } from '../shared/support/errors.ts';
import { Lotfan } from './lotfan.ts';
import { settingsSchema } from './settings.ts';

const app = new App({ outdir: process.env.CDK_OUTDIR ?? 'cdk.out' });
// Context given with `cdk -c workers=50` arrives as text.
const settings = Object.keys(settingsSchema.shape)
  .filter((name) => app.node.tryGetContext(name) !== undefined)
  .map((name) => [name, Number(app.node.tryGetContext(name))]);

try {
  const stack = new Stack(app, app.node.tryGetContext('stack') ?? 'Lotfan');
  const plugins = [app.node.tryGetContext('plugins') ?? []].flat();
  const lotfan = new Lotfan(stack, 'Solver', { ...Object.fromEntries(settings), plugins });
  new CfnOutput(stack, 'ApiUrl', { value: lotfan.url });
  new CfnOutput(stack, 'Bucket', { value: lotfan.bucket.bucketName });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  app.synth();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
}
