#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process. If it fails, the kernel panics.
set -e
/bin/busybox --install -s /bin
export PATH=/usr/bin:/bin LANG=C.UTF-8 G_DEBUG=fatal-criticals
mkdir -p /dev /etc /out /proc /run /sys /tmp /cases.d
chmod 1777 /tmp
mount -t devtmpfs none /dev
mount -t proc none /proc
mount -t sysfs none /sys
ip link set lo up
printf '%s\n' root:x:0:0::/:/bin/sh operator:x:1000:1000::/:/bin/sh visitor:x:1001:1001::/:/bin/sh >/etc/passwd
printf '%s\n' root:x:0: dialout:x:20:operator video:x:44:operator plugdev:x:46:operator \
    operator:x:1000: visitor:x:1001: >/etc/group
# shellcheck disable=SC2086
while read -r module options; do insmod "/modules/$module" $options; done </modules/order
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 out /out

if grep -q '^set_up()' /script; then /run_case set_up; fi
# shellcheck disable=SC2013
for name in $(cat /cases); do
    mkdir -m 777 "/cases.d/$name"
    cd "/cases.d/$name"
    status=0
    timeout -s KILL "$(cat /case_limit_s)" /run_case "$name" </dev/null >log 2>&1 || status=$?
    echo $status >status
    cp -R . "/out/$name"
done
echo "All cases have run."
reboot -f
