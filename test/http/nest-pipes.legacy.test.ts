import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Exclude, Expose, Transform } from 'class-transformer';
import { IsOptional, MaxLength, Min, ValidateNested } from 'class-validator';
import {
  marshal,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlId,
  XmlIdRef,
  XmlRoot,
  xs,
} from 'xmlbind';
import { XmlBody } from 'xmlbind/nest';
import { listen } from '../support/servers';

class Part {
  @Min(1) @XmlAttribute() size!: number;
  owner?: object;
  afterUnmarshal(owner) {
    this.owner = owner;
  }
}

@XmlRoot('file')
class Upload {
  @XmlId() id?: string;
  @XmlIdRef({ type: () => Upload }) self?: Upload;
  @Expose({ name: 'file_name' }) @XmlAttribute() name?: string;
  @XmlElement() data?: Uint8Array;
  @XmlElement({ type: xs.list(xs.double, Float64Array) }) points?: Float64Array;
  @XmlElement('tag', { type: [String], collection: Set }) tags!: Set<string>;
  @ValidateNested() @XmlElement('part', { type: () => [Part], key: '@key' }) parts!: Map<
    string,
    Part
  >;
}

@XmlRoot('user')
class User {
  @Transform(({ value }) => value?.trim()) @MaxLength(3) @XmlAttribute() name!: string;
  @Exclude() @IsOptional() @XmlAttribute() role: string = 'guest';
  @XmlAttribute() note?: string;
}

async function start(options) {
  const got = [];
  @Controller()
  class Routes {
    @Post('file') file(@XmlBody(undefined, { preserve: true }) body: Upload) {
      got.push(body);
    }
    @Post('user') user(@XmlBody() body: User) {
      got.push(body);
    }
    @Post('json') json(@Body() body: User) {
      got.push(body);
    }
  }
  @Module({ controllers: [Routes] })
  class App {}
  const app = await NestFactory.create(App, { logger: false });
  const url = await listen(
    (await app.useGlobalPipes(new ValidationPipe(options)).init()).getHttpServer(),
  );
  return async (path, body, type = 'text/xml') => {
    const response = await fetch(`${url}/${path}`, {
      method: 'POST',
      headers: { 'content-type': type },
      body,
    });
    return response.ok ? got.pop() : (await response.json()).message;
  };
}

const xml =
  '<file id="a" self="a" name="n"><!-- kept --><data>AQID</data><points>1 2</points><tag>t</tag><part key="k" size="1"/></file>';

test.each([
  {},
  { transform: true },
  { transform: true, transformOptions: { enableImplicitConversion: true } },
  { stopAtFirstError: true },
])(
  'ValidationPipe(%j) hands on the instance that was read, and judges all of it',
  async (options) => {
    const post = await start(options);
    const body = await post('file', xml);
    expect(body).toStrictEqual(unmarshal(Upload, xml));
    expect([body.self === body, marshal(body)]).toEqual([true, xml]);
    expect(await post('file', xml.replace('size="1"', 'size="0"'))).toEqual([
      'parts.k.size must not be less than 1',
    ]);
  },
);

test.each([
  [{}, { name: ' ann ', role: 'admin', note: 'n' }],
  [{ transform: true }, { name: 'ann', role: 'guest', note: 'n' }],
  [
    { transform: true, whitelist: true },
    { name: 'ann', role: 'guest' },
  ],
  [{ whitelist: true, forbidNonWhitelisted: true }, ['property note should not exist']],
])('ValidationPipe(%j) treats XML as it does JSON', async (options, expected) => {
  const post = await start(options);
  const json = JSON.stringify({ name: ' ann ', role: 'admin', note: 'n' });
  expect(await post('user', '<user name=" ann " role="admin" note="n"/>')).toEqual(expected);
  expect(await post('json', json, 'application/json')).toEqual(expected);
});
