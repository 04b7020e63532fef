#!/usr/bin/env bash
# Starts or stops ClickHouse shards on loopback, for trying an index and for the tests.
#   clickhouse-shards.sh start FOLDER [PORT [COUNT]]   shards on PORT, PORT + 1, …; by default 8123 and 2
#   clickhouse-shards.sh stop FOLDER [NUMBER]          all of them, or the one with this number, from 1
# FOLDER keeps their data, and a second start revives those that are down. CLICKHOUSE_PASSWORD sets a password.
set -euo pipefail
PATH=$PATH:/usr/sbin

fail() {
  echo "clickhouse-shards: $*" >&2
  exit 1
}

is_running() {
  [ -f "$1/pid" ] && ps -o args= -p "$(cat "$1/pid")" | grep -qF -- "$1/config.xml"
}

write_config() {
  local port=$1 addresses=$2 digest
  digest=$(printf %s "${CLICKHOUSE_PASSWORD:-}" | sha256sum | cut -d' ' -f1)
  cat >config.xml <<XML
<yandex>
  <listen_host>127.0.0.1</listen_host>
  <http_port>$port</http_port>
  <path>./data/</path>
  <tmp_path>./data/tmp/</tmp_path>
  <logger><level>warning</level><console>1</console></logger>
  <mark_cache_size>1073741824</mark_cache_size>
  <keep_alive_timeout>10</keep_alive_timeout>
  <macros><vl_shards>$addresses</vl_shards></macros>
  <profiles><default/></profiles>
  <quotas><default/></quotas>
  <users>
    <default>
      <password_sha256_hex>$digest</password_sha256_hex>
      <networks><ip>127.0.0.1</ip></networks>
      <profile>default</profile>
      <quota>default</quota>
    </default>
  </users>
</yandex>
XML
}

answers() {
  (exec 3<>"/dev/tcp/127.0.0.1/$1") 2>/dev/null
}

start_shard() {
  local home=$1 port=$2 addresses=$3
  is_running "$home" && return
  answers "$port" && fail "port $port is in use"
  mkdir -p "$home"
  cd "$home"
  write_config "$port" "$addresses"
  nohup clickhouse-server --config-file="$home/config.xml" >log 2>&1 </dev/null &
  echo $! >pid
  until answers "$port"; do
    kill -0 $! 2>/dev/null || fail "the shard on port $port did not start; see $home/log"
    sleep 0.1
  done
}

start() {
  local first=${1:-8123} count=${2:-2} addresses number
  command -v clickhouse-server >/dev/null || fail "install clickhouse-server first"
  addresses=$(seq -s, -f '127.0.0.1:%g' "$first" $((first + count - 1)))
  for number in $(seq "$count"); do start_shard "$folder/shard-$number" $((first + number - 1)) "$addresses"; done
  echo "clickhouse://127.0.0.1:$first/photos"
}

stop() {
  local homes=("$folder"/shard-${1:-*}) home
  for home in "${homes[@]}"; do if is_running "$home"; then kill "$(cat "$home/pid")"; fi; done
  for home in "${homes[@]}"; do while is_running "$home"; do sleep 0.1; done; done
}

[[ ${1:-} =~ ^(start|stop)$ && -n ${2:-} ]] || fail "usage: start FOLDER [PORT [COUNT]], or stop FOLDER [NUMBER]"
mkdir -p "$2"
folder=$(cd "$2" && pwd)
"$1" "${@:3}"
