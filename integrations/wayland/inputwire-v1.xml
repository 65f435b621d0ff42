<?xml version="1.0" encoding="UTF-8"?>
<protocol name="inputwire_v1">
  <interface name="inputwire_manager_v1" version="1">
    <description summary="gives a surface an inputwire channel"/>

    <enum name="error">
      <entry name="bad_argument" value="0" summary="no such lane or scope"/>
    </enum>

    <enum name="lane">
      <entry name="socket" value="0"/>
      <entry name="ring" value="1"/>
    </enum>

    <enum name="scope">
      <entry name="everything" value="0" summary="all of the surface's input, in place of wl_seat"/>
      <entry name="gamepads" value="1" summary="gamepads and vibration, beside wl_seat"/>
    </enum>

    <request name="destroy" type="destructor">
      <description summary="its channels go on"/>
    </request>

    <request name="get_channel">
      <description summary="ask for a channel">
        The answer is ready or closed. A surface has at most one channel of each scope, and a
        client at most 16 in all.
      </description>
      <arg name="id" type="new_id" interface="inputwire_channel_v1"/>
      <arg name="surface" type="object" interface="wl_surface"/>
      <arg name="lane" type="uint" enum="lane"/>
      <arg name="scope" type="uint" enum="scope"/>
    </request>
  </interface>

  <interface name="inputwire_channel_v1" version="1">
    <description summary="one surface's channel">
      It lasts until this object or the surface is destroyed, or the client closes its end. The
      surface's input then comes through wl_seat again.
    </description>

    <request name="destroy" type="destructor"/>

    <event name="ready">
      <description summary="the client's end">
        Give it to InputChannel::Adopt or inputwire_client_create.
      </description>
      <arg name="fd" type="fd"/>
    </event>

    <event name="closed">
      <description summary="it was refused, or has ended"/>
      <arg name="reason" type="string"/>
    </event>
  </interface>
</protocol>
