import { mavenJar, tools } from '../../support/tools.ts';

// Published JARs with a loader of their own. `statements` compute 42 in native code.

export const SQLITE = {
  name: 'sqlite-jdbc',
  jar: mavenJar('org.xerial:sqlite-jdbc:3.54.1.0'),
  linuxEntry: 'org/sqlite/native/Linux/x86_64/libsqlitejdbc.so',
  statements: `
    java.sql.Connection connection = new org.sqlite.JDBC().connect("jdbc:sqlite::memory:", new java.util.Properties());
    java.sql.ResultSet rows = connection.createStatement().executeQuery("select 6 * 7");
    rows.next();
    int value = rows.getInt(1);`,
};

export const ZSTD = {
  name: 'zstd-jni',
  jar: mavenJar('com.github.luben:zstd-jni:1.6.0-1'),
  linuxEntry: 'linux/amd64/libzstd-jni-1.6.0-1.so',
  statements: `
    byte[] packed = com.github.luben.zstd.Zstd.compress(new byte[] {42});
    int value = com.github.luben.zstd.Zstd.decompress(packed, 1)[0];`,
};

export const JNA = {
  name: 'JNA',
  jar: tools.jna,
  linuxEntry: 'com/sun/jna/linux-x86-64/libjnidispatch.so',
  statements: `
    String c = com.sun.jna.Platform.C_LIBRARY_NAME;
    int value = com.sun.jna.Function.getFunction(c, "abs").invokeInt(new Object[] {-42});`,
};

export const LZ4 = {
  name: 'lz4-java',
  jar: mavenJar('at.yawk.lz4:lz4-java:1.14.1'),
  linuxEntry: 'net/jpountz/util/linux/amd64/liblz4-java.so',
  statements: `
    net.jpountz.lz4.LZ4Factory lz4 = net.jpountz.lz4.LZ4Factory.nativeInstance();
    int value = lz4.safeDecompressor().decompress(lz4.fastCompressor().compress(new byte[] {42}), 1)[0];`,
};
